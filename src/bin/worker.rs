//! The worker's entry point. It does something only as WebAssembly; `trunk serve` builds it.

fn main() {
    #[cfg(target_arch = "wasm32")]
    tailrisk::internal::start_worker();
}
