// What the command says.

/** Something that the user can put right. Its message is all that they see. */
export class Failure extends Error {}

/**
 * A terminal would obey the control characters in a file's name or text.
 * @param {string} text
 */
const plain = (text) => text.replace(/[^\P{Cc}\n]|\p{Bidi_Control}/gu, '\ufffd');

/** @param {string} text */
export const tell = (text) => console.log(plain(text));

/**
 * @param {'error' | 'warning'} kind
 * @param {string[]} messages
 */
export function report(kind, messages) {
  for (const message of messages) console.error(plain(`${kind}: ${message}`));
}

/** @type {Record<string, string>} */
const REASONS = {
  ENOENT: 'it is not there',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  EACCES: 'you do not have permission to use it',
  EPERM: 'you do not have permission to use it, or another program has it open',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'its disk is read-only',
};

/**
 * Why the system refused something, as part of a sentence.
 * @param {unknown} error
 */
export function reasonFor(error) {
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  return REASONS[String(code)] ?? message;
}
