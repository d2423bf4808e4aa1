import type { JobTable } from '../../../formats/job-table';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

export function randomJobs(seed: number, count: number, kinds = 1, configurations = 2, scale = 20): JobTable {
  const random = seededRandom(seed);
  const jobs = range(count).map((job) => {
    const areas = range(random.below(configurations + 1)).map(() => 1 + random.below(scale));
    const timings = range(kinds).map(() => {
      const software = 2 + random.below(scale);
      const offers = areas.map((area, index) => ({ name: `c${index}`, area, saved: random.below(software) }));
      return { software, configurations: offers };
    });
    return { name: `j${job}`, timings };
  });
  return { kinds: range(kinds).map((kind) => `k${kind}`), jobs, marks: [], warnings: [] };
}
