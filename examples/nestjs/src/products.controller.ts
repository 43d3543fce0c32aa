import {
  BadRequestException,
  Controller,
  Get,
  Post,
  Req,
  Res,
  UploadedFile,
  UseInterceptors,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import type { Request, Response } from 'express';
import { dialects, readRecords, TabularError, type TabularSource, writeRecords } from 'tabulon';
import { Product } from './generated/tabulon/index.js';
import { ProductsService } from './products.service.js';

const MAX_BYTES = 10_000_000;

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  /** The body is the file itself, and is read as it arrives. */
  @Post()
  upload(@Req() request: Request): Promise<{ imported: number }> {
    return this.import(request);
  }

  /** The file is the field `file` of a form. */
  @Post('form')
  @UseInterceptors(FileInterceptor('file', { limits: { fileSize: MAX_BYTES } }))
  uploadForm(@UploadedFile() file?: { buffer: Uint8Array }): Promise<{ imported: number }> {
    if (!file) throw new BadRequestException('the form has no file');
    return this.import(file.buffer);
  }

  /** A `StreamableFile` would end the response after a failure as if it were complete. */
  @Get()
  async download(@Res() response: Response): Promise<void> {
    await writeRecords(Product, response.attachment('products.csv'), this.products.all(), dialects.excel);
  }

  private async import(source: TabularSource): Promise<{ imported: number }> {
    try {
      const options = { name: 'upload', escapeFormulas: true, limits: { inputBytes: MAX_BYTES } };
      const products = await readRecords(Product, source, options).toArray();
      this.products.save(products);
      return { imported: products.length };
    } catch (error) {
      throw error instanceof TabularError ? new BadRequestException(error.message) : error;
    }
  }
}
