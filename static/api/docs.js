const reference = document.getElementById("reference");

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  // The page has its own heading, and Swagger UI's would be a second one.
  plugins: [() => ({ components: { InfoContainer: () => null } })],
  defaultModelsExpandDepth: -1,
  tagsSorter: "alpha",
  validatorUrl: null,
});
