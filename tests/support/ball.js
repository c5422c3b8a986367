/** Evenly spread over a sphere, from the top down. */
export function ballPoints(count, radius) {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  return Array.from({ length: count }, (_, i) => {
    const z = 1 - (2 * i + 1) / count;
    const across = Math.sqrt(1 - z * z);
    const direction = [across * Math.cos(goldenAngle * i), across * Math.sin(goldenAngle * i), z];
    return direction.map((x) => Number((radius * x).toFixed(3)));
  });
}

/** A ball of 800 points, without the lowest 100. */
export const OPEN_BALL = ballPoints(800, 10).slice(0, 700);
