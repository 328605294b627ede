"use strict";
const readout = document.getElementById("readout");

function hertz(value) {
    const step = Math.min(Math.max(Math.floor(Math.log10(value || 1) / 3), 0), 4);
    return Number((value / 1000 ** step).toPrecision(7)) + " " + ["Hz", "kHz", "MHz", "GHz", "THz"][step];
}

function seconds(value) {
    const step = Math.min(Math.max(-Math.floor(Math.log10(Math.abs(value) || 1) / 3), 0), 4);
    return Number((value * 1000 ** step).toPrecision(4)) + " " + ["s", "ms", "\u00b5s", "ns", "ps"][step];
}

const isRound = panel => ["smith", "circles"].includes(panel.dataset.kind);

function impedance(ohms, re, im) {
    const scale = ohms / ((1 - re) ** 2 + im ** 2);
    if (!(scale > 0 && scale < 1e12))
        return "";
    return `${(scale * (1 - re * re - im * im)).toFixed(2)} ${im < 0 ? "\u2212" : "+"} j${Math.abs(2 * scale * im).toFixed(2)} \u03a9`;
}

function describe(panel, trace, [, value, imaginary]) {
    if (!isRound(panel))
        return [value.toFixed(3) + " " + panel.dataset.unit];
    return [Math.hypot(value, imaginary).toFixed(4) + " \u2220 " + (Math.atan2(imaginary, value) * 180 / Math.PI).toFixed(2) + "\u00b0",
            impedance(trace.curve.dataset.ohms, value, imaginary)];
}

// Where a point is drawn; on a frequency axis only the horizontal place counts.
function place(panel, [hz, value, imaginary]) {
    const {kind, width, height, first, last} = panel.dataset;
    if (isRound(panel))
        return [width * (1 + value) / 2, height * (1 - imaginary) / 2];
    return [width * (kind === "log" ? Math.log(hz / first) / Math.log(last / first) : (hz - first) / (last - first))];
}

function least(items, score) {
    return items.reduce((best, item) => score(item) < score(best) ? item : best);
}

function addRow(colour, ...cells) {
    const row = readout.insertRow();
    cells.forEach(text => row.insertCell().textContent = text);
    row.cells[0].style.borderLeft = "10px solid " + colour;
}

function follow(panel, traces, cursor, event) {
    const {width, height, kind} = panel.dataset;
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(panel.getScreenCTM().inverse());
    const shown = traces.filter(trace => trace.points.length && !trace.curve.classList.contains("off"));
    const inside = at.x >= 0 && at.x <= width && at.y >= 0 && at.y <= height && shown.length > 0;
    cursor.style.display = inside ? "" : "none";
    if (!inside)
        return false;
    const distance = point => {
        const [x, y = at.y] = place(panel, point);
        return Math.hypot(x - at.x, y - at.y);
    };
    const nearest = least(shown.flatMap(trace => trace.points), distance);
    const [x, y] = place(panel, nearest);
    cursor.setAttribute("d", isRound(panel) ? `M${x - 8} ${y}h16M${x} ${y - 8}v16` : `M${x} 0V${height}`);
    readout.replaceChildren();
    // A circle is all at one frequency, so only the one that is pointed at has a point to read.
    for (const trace of shown.filter(trace => kind !== "circles" || trace.points.includes(nearest))) {
        const point = kind === "circles" ? nearest : least(trace.points, candidate => Math.abs(candidate[0] - nearest[0]));
        addRow(trace.curve.dataset.colour, trace.key.getAttribute("aria-label"), (kind === "time" ? seconds : hertz)(point[0]),
               ...describe(panel, trace, point));
    }
    return true;
}

function makeSwitch({curve, key}) {
    const toggle = () => {
        curve.classList.toggle("off");
        key.setAttribute("aria-checked", !curve.classList.contains("off"));
    };
    key.addEventListener("click", toggle);
    key.addEventListener("keydown", event => {
        if (event.key === " " || event.key === "Enter") {
            event.preventDefault();
            toggle();
        }
    });
}

const followers = [...document.querySelectorAll(".panel")].map(panel => {
    const traces = [...panel.querySelectorAll(".key")].map(key => {
        const curve = panel.querySelector(`.trace[data-trace="${key.dataset.trace}"]`);
        const points = curve.dataset.values.split(" ").filter(Boolean).map(point => point.split(",").map(Number));
        return {key, curve, points};
    });
    traces.forEach(makeSwitch);
    const cursor = panel.appendChild(document.createElementNS(panel.namespaceURI, "path"));
    cursor.setAttribute("class", "cursor");
    return event => follow(panel, traces, cursor, event);
});

document.addEventListener("pointermove", event => {
    readout.hidden = !followers.map(follower => follower(event)).includes(true);
    const flipped = event.clientX + readout.offsetWidth + 30 > innerWidth;
    readout.style.left = Math.max(0, event.clientX + (flipped ? -readout.offsetWidth - 18 : 18)) + "px";
    readout.style.top = Math.max(0, Math.min(event.clientY + 18, innerHeight - readout.offsetHeight - 4)) + "px";
});
