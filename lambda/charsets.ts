import { isUtf8 } from 'node:buffer';

export function isKnownCharset(label: string): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

/** Without a charset: UTF-8, or else Windows-1252, in which every byte means something and none is lost. */
export function decode(bytes: Uint8Array, charset?: string): string {
  if (!charset && isUtf8(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  const decoder = new TextDecoder(charset ?? 'windows-1252', { ignoreBOM: true });
  // Streaming avoids a shortcut in some Node releases that reads Windows-1252 as Latin-1 and loses €.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

/** A whole file as people save it: with or without a byte-order mark, in UTF-8, UTF-16 or a code page. */
export function decodeFile(bytes: Uint8Array, codePage?: string): string {
  const charset = utf16Order(bytes) ?? (isUtf8(bytes) ? undefined : codePage);
  return decode(bytes, charset).replace(/^\uFEFF+/, '');
}
