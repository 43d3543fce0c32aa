import { Injectable } from '@nestjs/common';
import type { Product } from './product.js';

/** Keeps the products in memory, where an application would have its database. */
@Injectable()
export class ProductsService {
  private readonly bySku = new Map<string, Product>();

  save(products: Product[]): void {
    for (const product of products) this.bySku.set(product.sku, product);
  }

  async *all(): AsyncIterable<Product> {
    yield* this.bySku.values();
  }
}
