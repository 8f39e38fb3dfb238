import { requireVariable } from './programs.ts';

/** Publishes a tag's GitHub Release, with the notes that GitHub writes, unless there is one. */
export async function publishNotes(tag: string): Promise<void> {
  const url = `${requireVariable('GITHUB_API_URL')}/repos/${requireVariable('GITHUB_REPOSITORY')}/releases`;
  const headers = { authorization: `Bearer ${requireVariable('GITHUB_TOKEN')}`, 'content-type': 'application/json' };
  let response = await fetch(`${url}/tags/${encodeURIComponent(tag)}`, { headers });
  if (response.status === 404) {
    const release = { tag_name: tag, name: tag, prerelease: tag.includes('-'), make_latest: 'legacy' };
    const body = JSON.stringify({ ...release, generate_release_notes: true });
    response = await fetch(url, { method: 'POST', headers, body });
  }
  if (!response.ok) throw new Error(`GitHub answered ${response.status} for the release ${tag}. Run the job again.`);
}
