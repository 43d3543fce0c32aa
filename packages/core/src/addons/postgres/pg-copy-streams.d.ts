// The part of this optional peer that is used, so that the build does without it.
declare module 'pg-copy-streams' {
  export function from(sql: string): {
    readonly rowCount: number;
    on(event: 'error', listener: (error: Error) => void): unknown;
    on(event: 'finish', listener: () => void): unknown;
    write(text: string, done: (error?: Error | null) => void): unknown;
    end(): unknown;
  };
}
