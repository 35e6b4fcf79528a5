import { Content, useData, withBase } from "vitepress";
import { defineComponent, h, onBeforeUnmount, onMounted, ref, shallowRef, watchEffect } from "vue";
import type { mount, Playground } from "../../playground/page/mount.ts";

/** The playground, which has a bundle of its own, with the page's text below it. */
export const PlaygroundLayout = defineComponent(() => {
  const { isDark } = useData();
  const host = ref<HTMLElement>();
  const playground = shallowRef<Playground>();
  const notice = ref("Loading the editor…");

  onMounted(async () => {
    try {
      const address = new URL(withBase("/playground-files/page.js"), location.href).href;
      const bundle: { mount: typeof mount } = await import(/* @vite-ignore */ address);
      if (host.value) playground.value = await bundle.mount(host.value);
      if (!host.value) playground.value?.dispose(); // the reader has moved on
    } catch (error) {
      notice.value = `The editor could not be loaded: ${(error as Error).message ?? "a file is missing"}`;
    }
  });
  onBeforeUnmount(() => playground.value?.dispose());
  watchEffect(() => playground.value?.setDark(isDark.value));

  return () =>
    h("main", [
      h("div", { class: "playground-host", ref: host, "data-notice": notice.value }),
      h(Content, { class: "vp-doc playground-notes" }),
    ]);
});
