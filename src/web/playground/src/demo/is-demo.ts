/** Only `gridapi demo` serves the page with this attribute. */
export const isDemo = 'demo' in document.documentElement.dataset;

export const streamedGrid = 'orders';
