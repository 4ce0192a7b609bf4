export { JobRunner as Workshop } from "./job-runner.js";
