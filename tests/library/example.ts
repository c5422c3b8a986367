// A program that uses the installed package. The same text runs in Node and in a browser.
import { Failure, type Progress, reconstruct } from 'alphasolid';

const [POINTS, GOLDEN_ANGLE] = [1500, Math.PI * (3 - Math.sqrt(5))];

async function measureBall(radius: number) {
  const positions = new Float32Array(3 * POINTS);
  for (let i = 0; i < POINTS; i++) {
    const z = 1 - (2 * i + 1) / POINTS;
    const [across, angle] = [Math.sqrt(1 - z * z), GOLDEN_ANGLE * i];
    const direction = [across * Math.cos(angle), across * Math.sin(angle), z];
    positions.set(
      direction.map((x) => radius * x),
      3 * i,
    );
  }
  const steps: Progress['step'][] = [];
  const result = await reconstruct(
    { positions },
    { tolerance: '0.5%', threads: 2, onProgress: ({ step }) => steps.push(step) },
  );
  const stl: Uint8Array = await result.write('stl');
  result.close();
  const { shape, threads } = result.report;
  const triangles = result.mesh.indices.length / 3;
  const isWritten = stl.length === 84 + 50 * triangles;
  return { volume: shape.volume, threads, isWritten, hasTold: steps.includes('solid') };
}

async function refusal(): Promise<unknown> {
  // @ts-expect-error There is no such method.
  const wrong = reconstruct(new File([], 'empty.xyz'), { method: 'poisson' });
  return wrong.catch((thrown: unknown) => thrown instanceof Failure && thrown.message);
}

console.log(JSON.stringify(await Promise.all([measureBall(1), measureBall(2), refusal()])));
