/** Gives 1 for `true`, `t` or `1`, 0 for `false`, `f` or `0`, in any case, and -1 for any other text. */
export function readBoolean(start: usize, length: u32): i32 {
  const word = load<u32>(start) | 0x20202020;
  const digit = select<u32>(load<u8>(start), 0, length == 1);
  const letter = digit | 0x20;
  const isTrue =
    ((<u32>(length == 4)) & (<u32>(word == 0x65757274))) | (<u32>(digit == 0x31)) | (<u32>(letter == 0x74));
  const isFalse =
    ((<u32>(length == 5)) & (<u32>(word == 0x736c6166)) & (<u32>((load<u8>(start, 4) | 0x20) == 0x65))) |
    (<u32>(digit == 0x30)) |
    (<u32>(letter == 0x66));
  return <i32>(isTrue * 2 + isFalse) - 1;
}
