/** @typedef {{ resolve(answer: unknown): void, reject(): void, progress?: (percent: number) => void }} Waiting */

/** The page's end of the file worker. The worker starts on first use, and answers in the order asked. */
export class Runner {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Waiting[]} */
  #waiting = [];
  #script;

  /** @param {URL} script */
  constructor(script) {
    this.#script = script;
  }

  /**
   * @param {object} command A `worker::Command`.
   * @param {Blob[]} files
   * @param {(percent: number) => void} progress
   */
  run(command, files, progress) {
    return this.#send({ command, files }, progress);
  }

  /** @param {object} command A `worker::Command` that reads no files. */
  ask(command) {
    return this.#send({ command, files: [] });
  }

  /** @param {string} which A `worker::Download`. */
  download(which) {
    return this.#send({ download: which });
  }

  /** A worker in the middle of a file reads no messages, so the only way to stop it is to end it. */
  cancel() {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const waiting of this.#waiting.splice(0)) waiting.reject();
  }

  /**
   * @param {object} message
   * @param {Waiting['progress']} [progress]
   * @returns {Promise<unknown>}
   */
  #send(message, progress) {
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#start();
      this.#waiting.push({ resolve, reject, progress });
      this.#worker.postMessage(message);
    });
  }

  #start() {
    const worker = new Worker(this.#script, { type: 'module' });
    worker.onerror = () => this.cancel();
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if ('percent' in data) this.#waiting[0]?.progress?.(data.percent);
      else if ('answer' in data) this.#waiting.shift()?.resolve(data.answer);
      else this.cancel();
    };
    return worker;
  }
}
