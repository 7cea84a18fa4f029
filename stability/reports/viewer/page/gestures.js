// Mouse, pen and fingers on the stage.

function followPointers(stage, camera, { changed, tapped, hovered }) {
  const pressed = new Map();
  let travel = 0;
  const place = (event) => {
    const box = stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  function drag(event, from, to) {
    const [right, down] = plus(to, from, -1), other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    travel += Math.hypot(right, down);
    if (other) {
      const apart = (point) => Math.max(1, Math.hypot(...plus(point, other, -1)));
      camera.move(right / 2, down / 2);
      camera.magnify(apart(to) / apart(from), ...times(plus(to, other), 0.5));
    } else if (event.shiftKey || event.buttons > 1) camera.move(right, down);
    else camera.turn(-0.4 * right, 0.4 * down);
    changed();
  }

  stage.addEventListener("pointerdown", (event) => {
    travel = pressed.size || event.button ? Infinity : 0;
    pressed.set(event.pointerId, place(event));
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return hovered(...place(event));
    drag(event, pressed.get(event.pointerId), place(event));
    pressed.set(event.pointerId, place(event));
  });
  stage.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travel < 6) tapped(...place(event));
  });
  stage.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.magnify(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), ...place(event));
    changed();
  }, { passive: false });
}
