import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ProductsController } from './products.controller.js';
import { ProductsService } from './products.service.js';

@Module({ controllers: [ProductsController], providers: [ProductsService] })
class AppModule {}

const app = await NestFactory.create(AppModule);
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Try: curl -F file=@examples/nestjs/products.csv ${await app.getUrl()}/products/form`);
