// Remakes docs/overview.png from the build in dist/.
import { fileURLToPath } from "node:url";
import { launch } from "../tests/browser/app.js";

const site = await launch();
const app = await site.open({ viewport: { width: 1440, height: 1010 } });
await app.page.getByText("best in backtest").waitFor();
await app.page.screenshot({ path: fileURLToPath(new URL("../docs/overview.png", import.meta.url)) });
await site.close();
