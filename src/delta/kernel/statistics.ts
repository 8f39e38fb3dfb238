import { equalMask, hash8 } from './compare';
import { DATA, OUTPUT } from './layout';

/** Counts the bytes of a range that differ from those `distance` earlier. */
export function countUnequal(start: i32, distance: i32, length: i32): i32 {
  let count = 0;
  for (let done = 0; done < length; done += 16) {
    count += popcnt(~equalMask(start + done, start + done - distance) & ((1 << min(length - done, 16)) - 1));
  }
  return count;
}

/** Gives how much likelier two bytes of a range are to be equal than two random ones. That is 1 for noise. */
export function measureSkew(start: i32, length: i32): f64 {
  memory.fill(OUTPUT, 0, 1024);
  let equalPairs: i64 = 0;
  for (let at = start; at < start + length; at++) {
    const counter = OUTPUT + 4 * i32(load<u8>(at));
    equalPairs += load<i32>(counter);
    store<i32>(counter, load<i32>(counter) + 1);
  }
  return (512 * f64(equalPairs)) / (f64(length) * (length - 1));
}

/**
 * Estimates the share of a target's distinct content that the source before it in DATA has too. What the target repeats
 * counts once, as it costs little in any case.
 */
export function measureResemblance(sourceLength: i32, targetLength: i32): f64 {
  const bits = min(max(35 - clz(sourceLength + targetLength), 10), 24);
  memory.fill(OUTPUT, 0, 1 << bits);
  const start = DATA + sourceLength;
  for (let at = DATA; at + 8 <= start; at++) {
    const hash = hash8(at);
    if (!(hash & 3)) store<u8>(OUTPUT + (hash >> (32 - bits)), 1);
  }
  let shared = 0;
  let all = 0;
  for (let at = start; at + 8 <= start + targetLength; at++) {
    const hash = hash8(at);
    if (hash & 3) continue;
    const mark = OUTPUT + (hash >> (32 - bits));
    all += i32(load<u8>(mark) < 2);
    shared += i32(load<u8>(mark) === 1);
    store<u8>(mark, 2);
  }
  return all ? f64(shared) / all : 0;
}
