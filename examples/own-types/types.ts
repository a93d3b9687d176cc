import type { FieldType } from 'formdocket';

interface Product {
  title: string;
  price: string;
}

const CATALOGUE = new Map<string, Product>([
  ['TEA-1', { title: 'Assam, 250 g', price: '£6.50' }],
  ['POT-2', { title: 'Stoneware teapot', price: '£24.00' }],
]);

/** Stands for a call to your shop. Its key would come from `await context.secret('SHOP_KEY')`. */
async function findProduct(code: string): Promise<Product | undefined> {
  return CATALOGUE.get(code);
}

/** A string replaces the value: `c 12345` is stored as `C-12345`. */
export const customer_number: FieldType = (value) => {
  const digits = /^c[ -]?(\d{5})$/i.exec(value.trim())?.[1];
  return digits ? `C-${digits}` : false;
};

/** An object accepts the value, and templates get it as `objects.FIELD`. */
export const product: FieldType = async (value) => {
  const found = await findProduct(value.trim().toUpperCase());
  return found ?? false;
};
