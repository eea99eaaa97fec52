<template>
  <footer class="row"><slot /></footer>
</template>

<style scoped>
footer {
  position: sticky;
  bottom: -16px;
  z-index: 2;
  margin-top: auto;
  margin-bottom: -16px;
  padding: 8px 4px;
  background: var(--page);
}
:slotted(button[aria-disabled='true']) {
  opacity: 0.5;
}
</style>
