/** The lookup. Buyers name a product by its GTIN, and the warehouse by its own article number. */
const products = [
  { gtin: "0200000001018", article: "VG-0012", name: "Runner bean, scarlet" },
  { gtin: "0200000001025", article: "TL-0300", name: "Plant label" },
  { gtin: "0200000001032", article: "TL-0417", name: "Hand trowel" },
];

export const productByGtin = new Map(products.map((product) => [product.gtin, product]));
export const productByArticle = new Map(products.map((product) => [product.article, product]));
