import { useEffect, useEffectEvent } from 'react';

/** Hears of a file that is dropped on the page. A side panel keeps its own drops, as the map does for areas. */
export function useDroppedFile(isEnabled: boolean, onFile: (file: File) => void): void {
  const take = useEffectEvent(onFile);
  useEffect(() => {
    if (!isEnabled) return;
    function handle(event: DragEvent) {
      if (!event.dataTransfer?.types.includes('Files') || (event.target instanceof Element && event.target.closest('.panel'))) return;
      event.preventDefault();
      const file = event.dataTransfer.files[0];
      if (event.type === 'drop' && file) take(file);
    }

    const listening = new AbortController();
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, handle, { signal: listening.signal });
    return () => listening.abort();
  }, [isEnabled]);
}
