// What scripts/lib/assemble.sh defines ahead of boot.js and service-worker.js.

/** What wasm-bindgen writes for one program. */
interface Bindings {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module | Uint8Array }): unknown;
}

interface ReaderBindings extends Bindings {
  read_file(bytes: Uint8Array, options: Uint8Array, progress: (share: number) => void): Uint8Array;
  example_file(name: string): Uint8Array | undefined;
}

declare const BUILD: { version: string; singleFile: boolean; bytes: { app: number; worker: number }; app: string; worker: string; reader: string };
declare function appBindings(): Bindings;
declare function workerBindings(): Bindings;
declare function readerBindings(): ReaderBindings;

interface Window {
  /** What the Rust page asks of boot.js. */
  tiltlabHost: {
    startWorker(): Worker;
    copy(text: string, html: string | undefined): Promise<boolean>;
    chosenDark(): boolean | undefined;
    chooseDark(dark: boolean): void;
    keptForTab(): string;
    keepForTab(text: string): void;
    isSingleFile(): boolean;
    handOut(): string | undefined;
    handOutPage(title: string, contents: string): Promise<string>;
    reportCrash(cause: string): void;
    measure(name: string, start: number, end: number): void;
  };
}
