import type { Block, Question } from '../../core/forms/model.js';

/** A question, with the page's texts that could be its label. */
export interface Subject {
  question: Question;
  section: string;
  nearby: string[];
}

export function subjectsIn(blocks: readonly Block[], section = ''): Subject[] {
  return blocks.flatMap((block, index) => {
    if (block.block_type === 'SECTION') return subjectsIn(block.children, block.label);
    if (block.block_type !== 'QUESTION') return [];
    const before = blocks[index - 1];
    const texts = [section, before?.block_type === 'INFORMATION' ? before.text : '', block.description ?? ''];
    return [{ question: block, section, nearby: texts.flatMap((text) => text.split('\n')).filter(Boolean) }];
  });
}
