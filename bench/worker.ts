// Processes that stay up and answer questions, so that several can take short turns on a noisy machine.
import { fork } from 'node:child_process';
import { NODE_FLAGS } from './support.ts';

export interface Worker<Ready> {
  /** What it said once it was set up. */
  ready: Ready;
  ask(question: string): Promise<number>;
  stop(): void;
}

export async function startWorker<Ready>(file: string, args: (string | number)[]): Promise<Worker<Ready>> {
  const execArgv = file.endsWith('.ts') ? NODE_FLAGS : [];
  const child = fork(`${import.meta.dirname}/${file}`, args.map(String), { execArgv });
  const answer = <T>(): Promise<T> =>
    new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`${file} ${args.join(' ')} ended early`));
      child.once('exit', fail).once('message', (message) => {
        child.off('exit', fail);
        resolve(message as T);
      });
    });
  return {
    ready: await answer<Ready>(),
    ask(question) {
      child.send(question);
      return answer<number>();
    },
    stop: () => child.disconnect(),
  };
}

/** The worker's side. */
export function answerQuestions(ready: object, answer: (question: string) => number): void {
  process.on('message', (question: string) => process.send!(answer(question)));
  process.on('disconnect', () => process.exit());
  process.send!(ready);
}
