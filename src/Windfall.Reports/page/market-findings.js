import { countryFindings } from "./countries.js";
import { co2Findings, extremes, headline, offshoreFindings } from "./findings.js";
import { summaryText } from "./overview.js";
import { redispatchFindings } from "./redispatch.js";

/** The top of a market study's report. @type {import("./figure.js").Figure} */
export const findings = {
  id: "findings",
  on: [],
  view: ({ cases }) => ({
    body: summaryText(
      headline(cases),
      [...extremes(cases), ...countryFindings(cases), ...offshoreFindings(cases), ...co2Findings(cases), ...redispatchFindings(cases)],
      cases,
    ),
  }),
};
