const reference = document.getElementById("reference");
const page = document.documentElement;

// Swagger UI takes its dark theme from a class.
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
function followTheme() {
  const { theme } = page.dataset;
  page.classList.toggle("dark-mode", theme === "dark" || (theme !== "light" && prefersDark.matches));
}
prefersDark.addEventListener("change", followTheme);
followTheme();

// Swagger UI leaves these controls without a name, or out of the keyboard's reach.
const MISSING = [
  [".close-modal", "aria-label", "Close"],
  [".examples-select-element", "aria-label", "Example"],
  [".body-param__text", "aria-label", "Request body"],
  [".parameters-col_description :is(input, select)", "aria-label", "Value"],
  [".copy-to-clipboard button", "aria-label", "Copy"],
  ["pre", "tabindex", "0"],
];
new MutationObserver(() => {
  for (const [selector, attribute, value] of MISSING) {
    for (const element of reference.querySelectorAll(`${selector}:not([${attribute}])`)) {
      element.setAttribute(attribute, value);
    }
  }
}).observe(reference, { childList: true, subtree: true });

const nothing = () => null;
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  // The page has its own heading, and the button that copies a path is too small to press.
  plugins: [() => ({ components: { InfoContainer: nothing, CopyToClipboardBtn: nothing } })],
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false, // its colours lack contrast
  tagsSorter: "alpha",
  tryItOutEnabled: true,
  validatorUrl: null,
});
