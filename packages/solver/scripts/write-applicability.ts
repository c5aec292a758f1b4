import { writeFileSync } from "node:fs";
import { applicabilityPage } from "./applicability-page";

void applicabilityPage().then((page) => writeFileSync("docs/methods/applicability.md", page));
