/** Made from the registry by scripts/catalogue-plugin.ts. */
declare module 'virtual:study-catalogue' {
  const catalogue: import('./listing').StudyListing[];
  export default catalogue;
}
