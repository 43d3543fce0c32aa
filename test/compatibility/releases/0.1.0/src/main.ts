for (const part of ['files', 'models', 'reading', 'writing', 'converters', 'errors', 'fields', 'tools']) {
  await import(`./checks/${part}.js`);
}
export {};
