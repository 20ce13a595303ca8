/** What site.mjs knows when it builds the page. */
declare module "site:content" {
  export const scriptUrl: string;
  export const packUrl: string;
  export const packSize: number;
  export const packIndex: [name: string, from: number, to: number][];
  /** The text of each file under models/, by its path there. */
  export const shipped: Record<string, string>;
}

declare module "*.epq" {
  const text: string;
  export default text;
}
