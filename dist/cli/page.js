/*
diff 9.0.0 (BSD-3-Clause)

BSD 3-Clause License

Copyright (c) 2009-2015, Kevin Decker <kpdecker@gmail.com>
All rights reserved.

Redistribution and use in source and binary forms, with or without
modification, are permitted provided that the following conditions are met:

1. Redistributions of source code must retain the above copyright notice, this
   list of conditions and the following disclaimer.

2. Redistributions in binary form must reproduce the above copyright notice,
   this list of conditions and the following disclaimer in the documentation
   and/or other materials provided with the distribution.

3. Neither the name of the copyright holder nor the names of its
   contributors may be used to endorse or promote products derived from
   this software without specific prior written permission.

THIS SOFTWARE IS PROVIDED BY THE COPYRIGHT HOLDERS AND CONTRIBUTORS "AS IS"
AND ANY EXPRESS OR IMPLIED WARRANTIES, INCLUDING, BUT NOT LIMITED TO, THE
IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS FOR A PARTICULAR PURPOSE ARE
DISCLAIMED. IN NO EVENT SHALL THE COPYRIGHT HOLDER OR CONTRIBUTORS BE LIABLE
FOR ANY DIRECT, INDIRECT, INCIDENTAL, SPECIAL, EXEMPLARY, OR CONSEQUENTIAL
DAMAGES (INCLUDING, BUT NOT LIMITED TO, PROCUREMENT OF SUBSTITUTE GOODS OR
SERVICES; LOSS OF USE, DATA, OR PROFITS; OR BUSINESS INTERRUPTION) HOWEVER
CAUSED AND ON ANY THEORY OF LIABILITY, WHETHER IN CONTRACT, STRICT LIABILITY,
OR TORT (INCLUDING NEGLIGENCE OR OTHERWISE) ARISING IN ANY WAY OUT OF THE USE
OF THIS SOFTWARE, EVEN IF ADVISED OF THE POSSIBILITY OF SUCH DAMAGE.

--------------------------------------------------------------------------------

pixelmatch 8.0.0 (ISC)

ISC License

Copyright (c) 2025, Mapbox

Permission to use, copy, modify, and/or distribute this software for any purpose
with or without fee is hereby granted, provided that the above copyright notice
and this permission notice appear in all copies.

THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH
REGARD TO THIS SOFTWARE INCLUDING ALL IMPLIED WARRANTIES OF MERCHANTABILITY AND
FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT,
INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS
OF USE, DATA OR PROFITS, WHETHER IN AN ACTION OF CONTRACT, NEGLIGENCE OR OTHER
TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE OF
THIS SOFTWARE.
*/
"use strict";
(() => {
  // address.ts
  var KEYS = ["view", "group", "test", "search", "status", "suite", "target", "sort"];
  var NO_FILTERS = { search: void 0, status: void 0, suite: void 0, target: void 0 };
  var NO_SELECTION = { group: void 0, test: void 0 };
  function currentAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    return Object.fromEntries(KEYS.flatMap((key) => given.get(key) ? [[key, given.get(key)]] : []));
  }
  function linkTo(changes) {
    const address = { ...currentAddress(), ...changes };
    const parts = KEYS.flatMap((key) => address[key] ? [[key, address[key]]] : []);
    return `#${new URLSearchParams(parts).toString().replaceAll("%2F", "/")}`;
  }
  function refine(changes) {
    location.replace(linkTo(changes));
  }

  // ../../../common/wording.ts
  function count(amount) {
    return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  }
  function plural(amount, noun) {
    return `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;
  }
  function duration(milliseconds) {
    const seconds = Math.round(milliseconds / 1e3);
    return seconds < 60 ? `${(milliseconds / 1e3).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  }
  function clip(text, length) {
    return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}\u2026`;
  }
  function capitalise(text) {
    return /^[^\s.]*\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
  }
  function splitWords(text) {
    return text.split(/\s+/).filter((word) => word !== "");
  }

  // dom.ts
  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    const all = typeof attributes === "string" ? { class: attributes || void 0 } : attributes;
    for (const [name, value] of Object.entries(all)) if (value !== void 0) made.setAttribute(name, value);
    append(made, children);
    return made;
  }
  function append(parent, child) {
    if (Array.isArray(child)) for (const each of child) append(parent, each);
    else if (child) parent.append(child);
  }
  function button(attributes, label, onClick) {
    const made = element("button", attributes, label);
    made.type = "button";
    made.addEventListener("click", onClick);
    return made;
  }
  function outward(url, label) {
    return url === void 0 ? element("span", "", label) : element("a", { href: url, target: "_blank" }, label);
  }
  function prose(text) {
    return text.split(/`([^`]+)`/).map((part, index2) => index2 % 2 === 1 ? element("code", "", part) : part);
  }
  function folded(className, label, content) {
    const details = element("details", className, element("summary", "", label));
    details.addEventListener("toggle", () => append(details, content()), { once: true });
    return details;
  }

  // ../../../../node_modules/diff/libesm/diff/base.js
  var Diff = class {
    diff(oldStr, newStr, options = {}) {
      let callback;
      if (typeof options === "function") {
        callback = options;
        options = {};
      } else if ("callback" in options) {
        callback = options.callback;
      }
      const oldString = this.castInput(oldStr, options);
      const newString = this.castInput(newStr, options);
      const oldTokens = this.removeEmpty(this.tokenize(oldString, options));
      const newTokens = this.removeEmpty(this.tokenize(newString, options));
      return this.diffWithOptionsObj(oldTokens, newTokens, options, callback);
    }
    diffWithOptionsObj(oldTokens, newTokens, options, callback) {
      var _a;
      const done = (value) => {
        value = this.postProcess(value, options);
        if (callback) {
          setTimeout(function() {
            callback(value);
          }, 0);
          return void 0;
        } else {
          return value;
        }
      };
      const newLen = newTokens.length, oldLen = oldTokens.length;
      let editLength = 1;
      let maxEditLength = newLen + oldLen;
      if (options.maxEditLength != null) {
        maxEditLength = Math.min(maxEditLength, options.maxEditLength);
      }
      const maxExecutionTime = (_a = options.timeout) !== null && _a !== void 0 ? _a : Infinity;
      const abortAfterTimestamp = Date.now() + maxExecutionTime;
      const bestPath = [{ oldPos: -1, lastComponent: void 0 }];
      let newPos = this.extractCommon(bestPath[0], newTokens, oldTokens, 0, options);
      if (bestPath[0].oldPos + 1 >= oldLen && newPos + 1 >= newLen) {
        return done(this.buildValues(bestPath[0].lastComponent, newTokens, oldTokens));
      }
      let minDiagonalToConsider = -Infinity, maxDiagonalToConsider = Infinity;
      const execEditLength = () => {
        for (let diagonalPath = Math.max(minDiagonalToConsider, -editLength); diagonalPath <= Math.min(maxDiagonalToConsider, editLength); diagonalPath += 2) {
          let basePath;
          const removePath = bestPath[diagonalPath - 1], addPath = bestPath[diagonalPath + 1];
          if (removePath) {
            bestPath[diagonalPath - 1] = void 0;
          }
          let canAdd = false;
          if (addPath) {
            const addPathNewPos = addPath.oldPos - diagonalPath;
            canAdd = addPath && 0 <= addPathNewPos && addPathNewPos < newLen;
          }
          const canRemove = removePath && removePath.oldPos + 1 < oldLen;
          if (!canAdd && !canRemove) {
            bestPath[diagonalPath] = void 0;
            continue;
          }
          if (!canRemove || canAdd && removePath.oldPos < addPath.oldPos) {
            basePath = this.addToPath(addPath, true, false, 0, options);
          } else {
            basePath = this.addToPath(removePath, false, true, 1, options);
          }
          newPos = this.extractCommon(basePath, newTokens, oldTokens, diagonalPath, options);
          if (basePath.oldPos + 1 >= oldLen && newPos + 1 >= newLen) {
            return done(this.buildValues(basePath.lastComponent, newTokens, oldTokens)) || true;
          } else {
            bestPath[diagonalPath] = basePath;
            if (basePath.oldPos + 1 >= oldLen) {
              maxDiagonalToConsider = Math.min(maxDiagonalToConsider, diagonalPath - 1);
            }
            if (newPos + 1 >= newLen) {
              minDiagonalToConsider = Math.max(minDiagonalToConsider, diagonalPath + 1);
            }
          }
        }
        editLength++;
      };
      if (callback) {
        (function exec() {
          setTimeout(function() {
            if (editLength > maxEditLength || Date.now() > abortAfterTimestamp) {
              return callback(void 0);
            }
            if (!execEditLength()) {
              exec();
            }
          }, 0);
        })();
      } else {
        while (editLength <= maxEditLength && Date.now() <= abortAfterTimestamp) {
          const ret = execEditLength();
          if (ret) {
            return ret;
          }
        }
      }
    }
    addToPath(path, added, removed, oldPosInc, options) {
      const last = path.lastComponent;
      if (last && !options.oneChangePerToken && last.added === added && last.removed === removed) {
        return {
          oldPos: path.oldPos + oldPosInc,
          lastComponent: { count: last.count + 1, added, removed, previousComponent: last.previousComponent }
        };
      } else {
        return {
          oldPos: path.oldPos + oldPosInc,
          lastComponent: { count: 1, added, removed, previousComponent: last }
        };
      }
    }
    extractCommon(basePath, newTokens, oldTokens, diagonalPath, options) {
      const newLen = newTokens.length, oldLen = oldTokens.length;
      let oldPos = basePath.oldPos, newPos = oldPos - diagonalPath, commonCount = 0;
      while (newPos + 1 < newLen && oldPos + 1 < oldLen && this.equals(oldTokens[oldPos + 1], newTokens[newPos + 1], options)) {
        newPos++;
        oldPos++;
        commonCount++;
        if (options.oneChangePerToken) {
          basePath.lastComponent = { count: 1, previousComponent: basePath.lastComponent, added: false, removed: false };
        }
      }
      if (commonCount && !options.oneChangePerToken) {
        basePath.lastComponent = { count: commonCount, previousComponent: basePath.lastComponent, added: false, removed: false };
      }
      basePath.oldPos = oldPos;
      return newPos;
    }
    equals(left, right, options) {
      if (options.comparator) {
        return options.comparator(left, right);
      } else {
        return left === right || !!options.ignoreCase && left.toLowerCase() === right.toLowerCase();
      }
    }
    removeEmpty(array) {
      const ret = [];
      for (let i = 0; i < array.length; i++) {
        if (array[i]) {
          ret.push(array[i]);
        }
      }
      return ret;
    }
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    castInput(value, options) {
      return value;
    }
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    tokenize(value, options) {
      return Array.from(value);
    }
    join(chars) {
      return chars.join("");
    }
    postProcess(changeObjects, options) {
      return changeObjects;
    }
    get useLongestToken() {
      return false;
    }
    buildValues(lastComponent, newTokens, oldTokens) {
      const components = [];
      let nextComponent;
      while (lastComponent) {
        components.push(lastComponent);
        nextComponent = lastComponent.previousComponent;
        delete lastComponent.previousComponent;
        lastComponent = nextComponent;
      }
      components.reverse();
      const componentLen = components.length;
      let componentPos = 0, newPos = 0, oldPos = 0;
      for (; componentPos < componentLen; componentPos++) {
        const component = components[componentPos];
        if (!component.removed) {
          if (!component.added && this.useLongestToken) {
            let value = newTokens.slice(newPos, newPos + component.count);
            value = value.map(function(value2, i) {
              const oldValue = oldTokens[oldPos + i];
              return oldValue.length > value2.length ? oldValue : value2;
            });
            component.value = this.join(value);
          } else {
            component.value = this.join(newTokens.slice(newPos, newPos + component.count));
          }
          newPos += component.count;
          if (!component.added) {
            oldPos += component.count;
          }
        } else {
          component.value = this.join(oldTokens.slice(oldPos, oldPos + component.count));
          oldPos += component.count;
        }
      }
      return components;
    }
  };

  // ../../../../node_modules/diff/libesm/diff/array.js
  var ArrayDiff = class extends Diff {
    tokenize(value) {
      return value.slice();
    }
    join(value) {
      return value;
    }
    removeEmpty(value) {
      return value;
    }
  };
  var arrayDiff = new ArrayDiff();
  function diffArrays(oldArr, newArr, options) {
    return arrayDiff.diff(oldArr, newArr, options);
  }

  // words.ts
  var TOKEN = /[\p{L}\p{M}\p{N}_]+|⟨[^⟩\n]*⟩|[^\S\n]+|[^]/gu;
  var MOST_EDITS = 300;
  var LEAST_SHARED = 0.2;
  function markWords(removed, added) {
    const [before, after] = [removed.join("\n"), added.join("\n")];
    if (removed.length === 0 || added.length === 0) return [removed, added];
    const tokens = (text) => text.match(TOKEN) ?? [];
    const edits = diffArrays(tokens(before), tokens(after), { maxEditLength: MOST_EDITS }) ?? [];
    const shared = edits.flatMap((edit) => edit.added || edit.removed ? [] : edit.value).join("");
    const visible = (text) => text.replace(/\s/g, "").length;
    if (edits.length === 0 || visible(shared) < LEAST_SHARED * Math.min(visible(before), visible(after)))
      return [removed, added];
    const side = (own, other) => linesOf(edits.filter((edit) => !edit[other]).map((edit) => ({ text: edit.value.join(""), isChanged: edit[own] })));
    return [side("removed", "added"), side("added", "removed")];
  }
  function linesOf(pieces) {
    let line = [];
    const lines = [line];
    for (const { text, isChanged } of joined(pieces)) {
      for (const [index2, part] of text.split("\n").entries()) {
        if (index2 > 0) lines.push(line = []);
        line.push(isChanged && part ? element("mark", "", part) : part);
      }
    }
    return lines;
  }
  function joined(pieces) {
    const result = [];
    for (const [index2, piece] of pieces.entries()) {
      const last = result.at(-1);
      const isGap = piece.text === " " && last?.isChanged === true && pieces[index2 + 1]?.isChanged === true;
      if (last && (isGap || last.isChanged === piece.isChanged)) last.text += piece.text;
      else result.push({ ...piece });
    }
    return result;
  }

  // diff.ts
  var HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/;
  var LEFT_OUT = /^\\ ([\d,]+) more (removed|added)/;
  function diffView(lines) {
    const view = new DiffView(lines.some((line) => HUNK.test(line)));
    let changed = [];
    for (const line of lines) {
      if (/^[-+]/.test(line) || LEFT_OUT.test(line)) {
        changed.push(line);
      } else {
        view.addChanged(changed);
        changed = [];
        view.addOther(line);
      }
    }
    view.addChanged(changed);
    return view.root;
  }
  var DiffView = class {
    constructor(isNumbered) {
      this.isNumbered = isNumbered;
    }
    isNumbered;
    root = element("div", "diff");
    row = 1;
    next = { removed: 1, added: 1 };
    addOther(line) {
      const hunk = HUNK.exec(line);
      if (hunk) this.next = { removed: Number(hunk[1]), added: Number(hunk[2]) };
      if (hunk && this.row === 1) return;
      if (line.startsWith(" ")) {
        this.put("same left", this.row, this.next.removed++, line.slice(1));
        this.put("same right", this.row, this.next.added++, line.slice(1));
      } else {
        this.put("aside wide", this.row, void 0, hunk ? "\u22EF" : line.replace(/^\\ /, ""));
      }
      this.row++;
    }
    addChanged(lines) {
      const texts2 = (sign) => lines.filter((line) => line.startsWith(sign)).map((line) => line.slice(1));
      const [removed, added] = markWords(texts2("-"), texts2("+"));
      const rest = (side) => lines.find((line) => LEFT_OUT.exec(line)?.[2] === side);
      this.row += Math.max(this.addSide("removed", removed, rest("removed")), this.addSide("added", added, rest("added")));
    }
    /** Returns how many rows it took. */
    addSide(side, lines, rest) {
      const column = side === "removed" ? "left" : "right";
      for (const [index2, line] of lines.entries()) {
        this.put(
          `${side} ${column}`,
          this.row + index2,
          this.next[side]++,
          element(side === "added" ? "ins" : "del", "", line)
        );
      }
      if (rest === void 0) return lines.length;
      this.put(`aside ${column}`, this.row + lines.length, void 0, rest.slice(2));
      this.next[side] += Number(LEFT_OUT.exec(rest)?.[1]?.replaceAll(",", ""));
      return lines.length + 1;
    }
    put(classes, row2, number, text) {
      const gutter = this.isNumbered && element("span", "number", number?.toString());
      const line = element("div", `line ${classes}`, gutter, element("span", "sign"), element("span", "text", text));
      line.style.setProperty("--row", String(row2));
      this.root.append(line);
    }
  };

  // ../../../../node_modules/pixelmatch/index.js
  function pixelmatch(img1, img2, output, width, height, options = {}) {
    const {
      threshold = 0.1,
      alpha = 0.1,
      aaColor = [255, 255, 0],
      diffColor = [255, 0, 0],
      checkerboard = true,
      windowSize = Infinity,
      includeAA,
      diffColorAlt,
      diffMask,
      ignoreMask
    } = options;
    if (!isPixelData(img1) || !isPixelData(img2) || output && !isPixelData(output) || ignoreMask && !isPixelData(ignoreMask))
      throw new Error("Image data: Uint8Array, Uint8ClampedArray or Buffer expected.");
    if (img1.length !== img2.length || output && output.length !== img1.length)
      throw new Error(`Image sizes do not match. Image 1 size: ${img1.length}, image 2 size: ${img2.length}`);
    const len = width * height;
    if (img1.length !== len * 4) throw new Error(`Image data size does not match width/height. Expecting ${len * 4}. Got ${img1.length}`);
    if (ignoreMask && ignoreMask.length !== len)
      throw new Error(`Ignore mask size does not match image width/height. Expecting ${len}. Got ${ignoreMask.length}`);
    const a32 = new Uint32Array(img1.buffer, img1.byteOffset, len);
    const b32 = new Uint32Array(img2.buffer, img2.byteOffset, len);
    let identical = true;
    for (let i = 0; i < len; i++) {
      if (a32[i] !== b32[i] && (!ignoreMask || !ignoreMask[i])) {
        identical = false;
        break;
      }
    }
    if (identical) {
      if (output && !diffMask) {
        for (let i = 0, pos = 0; i < len; i++, pos += 4) drawGrayPixel(output, pos, img1, alpha);
      }
      return 0;
    }
    const [aaR, aaG, aaB] = aaColor;
    const [diffR, diffG, diffB] = diffColor;
    const [altR, altG, altB] = diffColorAlt || diffColor;
    let diff = 0;
    const mask = Number.isFinite(windowSize) ? new Uint8Array(len) : null;
    let firstDiffY = -1;
    let lastDiffY = 0;
    for (let i = 0, pos = 0; i < len; i++, pos += 4) {
      const delta = a32[i] === b32[i] || ignoreMask && ignoreMask[i] ? 0 : colorDelta(img1, img2, pos, checkerboard, threshold);
      if (delta) {
        const x = i % width;
        const y = i / width | 0;
        const isExcludedAA = !includeAA && (antialiased(img1, x, y, width, height, a32, b32) || antialiased(img2, x, y, width, height, b32, a32));
        if (isExcludedAA) {
          if (output && !diffMask) drawPixel(output, pos, aaR, aaG, aaB);
          if (mask) mask[i] = 2;
        } else {
          if (output) {
            if (delta < 0) {
              drawPixel(output, pos, altR, altG, altB);
            } else {
              drawPixel(output, pos, diffR, diffG, diffB);
            }
          }
          if (mask) {
            mask[i] = 1;
            if (firstDiffY < 0) firstDiffY = y;
            lastDiffY = y;
          }
          diff++;
        }
      } else if (output && !diffMask) {
        drawGrayPixel(output, pos, img1, alpha);
      }
    }
    if (!mask || !diff) return diff;
    const n = Math.min(Math.max(Math.floor(windowSize), 1), width, height);
    const colSum = new Uint16Array(width);
    let maxCount = 0;
    let bandTotal = 0;
    const yEnd = Math.min(height - 1, lastDiffY + n - 1);
    for (let y = firstDiffY; y <= yEnd; y++) {
      const rowStart = y * width;
      const leaving = y - n;
      if (leaving >= 0) {
        const leavingStart = leaving * width;
        for (let x = 0; x < width; x++) {
          const d = (mask[rowStart + x] & 1) - (mask[leavingStart + x] & 1);
          colSum[x] += d;
          bandTotal += d;
        }
      } else {
        for (let x = 0; x < width; x++) {
          const e = mask[rowStart + x] & 1;
          colSum[x] += e;
          bandTotal += e;
        }
        if (y < n - 1) continue;
      }
      if (bandTotal <= maxCount) continue;
      let windowSum = 0;
      for (let x = 0; x < n - 1; x++) windowSum += colSum[x];
      for (let x = n - 1; x < width; x++) {
        windowSum += colSum[x];
        if (windowSum > maxCount) maxCount = windowSum;
        windowSum -= colSum[x - n + 1];
      }
    }
    return maxCount;
  }
  function isPixelData(arr) {
    return ArrayBuffer.isView(arr) && arr.BYTES_PER_ELEMENT === 1;
  }
  function antialiased(img, x1, y1, width, height, a32, b32) {
    const x0 = x1 > 0 ? x1 - 1 : 0;
    const y0 = y1 > 0 ? y1 - 1 : 0;
    const x2 = x1 < width - 1 ? x1 + 1 : width - 1;
    const y2 = y1 < height - 1 ? y1 + 1 : height - 1;
    const pos4 = (y1 * width + x1) * 4;
    const cr = img[pos4];
    const cg = img[pos4 + 1];
    const cb = img[pos4 + 2];
    const ca = img[pos4 + 3];
    let zeroes = x1 === x0 || x1 === x2 || y1 === y0 || y1 === y2 ? 1 : 0;
    let min = 0;
    let max = 0;
    let minX = 0;
    let minY = 0;
    let maxX = 0;
    let maxY = 0;
    const rowStep = width * 4;
    for (let x = x0; x <= x2; x++) {
      let m = (y0 * width + x) * 4;
      for (let y = y0; y <= y2; y++, m += rowStep) {
        if (x === x1 && y === y1) continue;
        const delta = brightnessDelta(img, m, cr, cg, cb, ca);
        if (delta === 0) {
          zeroes++;
          if (zeroes > 2) return false;
        } else if (delta < min) {
          min = delta;
          minX = x;
          minY = y;
        } else if (delta > max) {
          max = delta;
          maxX = x;
          maxY = y;
        }
      }
    }
    if (min === 0 || max === 0) return false;
    return hasManySiblings(a32, minX, minY, width, height) && hasManySiblings(b32, minX, minY, width, height) || hasManySiblings(a32, maxX, maxY, width, height) && hasManySiblings(b32, maxX, maxY, width, height);
  }
  function hasManySiblings(img, x1, y1, width, height) {
    const pos1 = y1 * width + x1;
    const val = img[pos1];
    if (x1 > 0 && x1 < width - 1 && y1 > 0 && y1 < height - 1) {
      return +(val === img[pos1 - width - 1]) + +(val === img[pos1 - 1]) + +(val === img[pos1 + width - 1]) + +(val === img[pos1 - width]) + +(val === img[pos1 + width]) + +(val === img[pos1 - width + 1]) + +(val === img[pos1 + 1]) + +(val === img[pos1 + width + 1]) > 2;
    }
    const x0 = x1 > 0 ? x1 - 1 : 0;
    const y0 = y1 > 0 ? y1 - 1 : 0;
    const x2 = x1 < width - 1 ? x1 + 1 : width - 1;
    const y2 = y1 < height - 1 ? y1 + 1 : height - 1;
    let zeroes = x1 === x0 || x1 === x2 || y1 === y0 || y1 === y2 ? 1 : 0;
    for (let x = x0; x <= x2; x++) {
      let pos = y0 * width + x;
      for (let y = y0; y <= y2; y++, pos += width) {
        if (x === x1 && y === y1) continue;
        zeroes += +(val === img[pos]);
        if (zeroes > 2) return true;
      }
    }
    return false;
  }
  var LIN = new Float64Array(257);
  for (let i = 0; i < 256; i++) {
    const c = i / 255;
    LIN[i] = c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4;
  }
  LIN[256] = LIN[255];
  var L_R = new Float64Array(256);
  var L_G = new Float64Array(256);
  var L_B = new Float64Array(256);
  var M_R = new Float64Array(256);
  var M_G = new Float64Array(256);
  var M_B = new Float64Array(256);
  var S_R = new Float64Array(256);
  var S_G = new Float64Array(256);
  var S_B = new Float64Array(256);
  for (let i = 0; i < 256; i++) {
    const lr = LIN[i];
    L_R[i] = 0.4122214708 * lr;
    M_R[i] = 0.2119034982 * lr;
    S_R[i] = 0.0883024619 * lr;
    L_G[i] = 0.5363325363 * lr;
    M_G[i] = 0.6806995451 * lr;
    S_G[i] = 0.2817188376 * lr;
    L_B[i] = 0.0514459929 * lr;
    M_B[i] = 0.1073969566 * lr;
    S_B[i] = 0.6299787005 * lr;
  }
  function linLUT(x) {
    const i = x | 0;
    return LIN[i] + (LIN[i + 1] - LIN[i]) * (x - i);
  }
  var CBRT_N = 4096;
  var CBRT = new Float64Array(CBRT_N + 2);
  for (let i = 0; i <= CBRT_N + 1; i++) CBRT[i] = Math.cbrt(i / CBRT_N);
  var CBRT_EXACT = 8;
  function cbrtLUT(x) {
    const t = x * CBRT_N;
    const i = t | 0;
    if (i < CBRT_EXACT) return Math.cbrt(x);
    return CBRT[i] + (CBRT[i + 1] - CBRT[i]) * (t - i);
  }
  var OKLAB_CACHE_BITS = 12;
  var OKLAB_CACHE_SHIFT = 32 - OKLAB_CACHE_BITS;
  var OKLAB_CACHE_SIZE = 1 << OKLAB_CACHE_BITS;
  var OKLAB_CACHE_KEYS = new Uint32Array(OKLAB_CACHE_SIZE);
  var OKLAB_CACHE_VALUES = new Float64Array(OKLAB_CACHE_SIZE * 4);
  var TOE_K1 = 0.206;
  var TOE_K2 = 0.03;
  var TOE_K3 = (1 + TOE_K1) / (1 + TOE_K2);
  function colorDelta(img1, img2, k, checkerboard, maxDelta) {
    const r1 = img1[k];
    const g1 = img1[k + 1];
    const b1 = img1[k + 2];
    const a1 = img1[k + 3];
    const r2 = img2[k];
    const g2 = img2[k + 1];
    const b2 = img2[k + 2];
    const a2 = img2[k + 3];
    if (a1 === 255 && a2 === 255) {
      return colorDeltaOpaque(r1, g1, b1, r2, g2, b2, maxDelta);
    }
    return colorDeltaTransparent(r1, g1, b1, a1, r2, g2, b2, a2, k, checkerboard, maxDelta);
  }
  function colorDeltaOpaque(r1, g1, b1, r2, g2, b2, maxDelta) {
    const key1 = r1 << 16 | g1 << 8 | b1;
    const slot1 = Math.imul(key1, 2654435761) >>> OKLAB_CACHE_SHIFT;
    const stored1 = key1 + 1;
    const offset1 = slot1 * 4;
    let l1, m1, s1, lr1;
    if (OKLAB_CACHE_KEYS[slot1] === stored1) {
      l1 = OKLAB_CACHE_VALUES[offset1];
      m1 = OKLAB_CACHE_VALUES[offset1 + 1];
      s1 = OKLAB_CACHE_VALUES[offset1 + 2];
      lr1 = OKLAB_CACHE_VALUES[offset1 + 3];
    } else {
      l1 = cbrtLUT(L_R[r1] + L_G[g1] + L_B[b1]);
      m1 = cbrtLUT(M_R[r1] + M_G[g1] + M_B[b1]);
      s1 = cbrtLUT(S_R[r1] + S_G[g1] + S_B[b1]);
      lr1 = lightness(l1, m1, s1);
      OKLAB_CACHE_KEYS[slot1] = stored1;
      OKLAB_CACHE_VALUES[offset1] = l1;
      OKLAB_CACHE_VALUES[offset1 + 1] = m1;
      OKLAB_CACHE_VALUES[offset1 + 2] = s1;
      OKLAB_CACHE_VALUES[offset1 + 3] = lr1;
    }
    const key2 = r2 << 16 | g2 << 8 | b2;
    const slot2 = Math.imul(key2, 2654435761) >>> OKLAB_CACHE_SHIFT;
    const stored2 = key2 + 1;
    const offset2 = slot2 * 4;
    let l2, m2, s2, lr2;
    if (OKLAB_CACHE_KEYS[slot2] === stored2) {
      l2 = OKLAB_CACHE_VALUES[offset2];
      m2 = OKLAB_CACHE_VALUES[offset2 + 1];
      s2 = OKLAB_CACHE_VALUES[offset2 + 2];
      lr2 = OKLAB_CACHE_VALUES[offset2 + 3];
    } else {
      l2 = cbrtLUT(L_R[r2] + L_G[g2] + L_B[b2]);
      m2 = cbrtLUT(M_R[r2] + M_G[g2] + M_B[b2]);
      s2 = cbrtLUT(S_R[r2] + S_G[g2] + S_B[b2]);
      lr2 = lightness(l2, m2, s2);
      OKLAB_CACHE_KEYS[slot2] = stored2;
      OKLAB_CACHE_VALUES[offset2] = l2;
      OKLAB_CACHE_VALUES[offset2 + 1] = m2;
      OKLAB_CACHE_VALUES[offset2 + 2] = s2;
      OKLAB_CACHE_VALUES[offset2 + 3] = lr2;
    }
    return oklabHyabDelta(lr1 - lr2, l1 - l2, m1 - m2, s1 - s2, maxDelta);
  }
  function colorDeltaTransparent(r1, g1, b1, a1, r2, g2, b2, a2, k, checkerboard, maxDelta) {
    let rb = 255, gb = 255, bb = 255;
    if (checkerboard) {
      const h = Math.imul(k >> 2, 2654435761);
      rb = 48 + 159 * (h >>> 31);
      gb = 48 + 159 * (h >>> 30 & 1);
      bb = 48 + 159 * (h >>> 29 & 1);
    }
    r1 = (r1 * a1 + rb * (255 - a1)) / 255;
    g1 = (g1 * a1 + gb * (255 - a1)) / 255;
    b1 = (b1 * a1 + bb * (255 - a1)) / 255;
    r2 = (r2 * a2 + rb * (255 - a2)) / 255;
    g2 = (g2 * a2 + gb * (255 - a2)) / 255;
    b2 = (b2 * a2 + bb * (255 - a2)) / 255;
    const lr1 = linLUT(r1), lg1 = linLUT(g1), lb1 = linLUT(b1);
    const lr2 = linLUT(r2), lg2 = linLUT(g2), lb2 = linLUT(b2);
    const l1 = cbrtLUT(0.4122214708 * lr1 + 0.5363325363 * lg1 + 0.0514459929 * lb1);
    const m1 = cbrtLUT(0.2119034982 * lr1 + 0.6806995451 * lg1 + 0.1073969566 * lb1);
    const s1 = cbrtLUT(0.0883024619 * lr1 + 0.2817188376 * lg1 + 0.6299787005 * lb1);
    const l2 = cbrtLUT(0.4122214708 * lr2 + 0.5363325363 * lg2 + 0.0514459929 * lb2);
    const m2 = cbrtLUT(0.2119034982 * lr2 + 0.6806995451 * lg2 + 0.1073969566 * lb2);
    const s2 = cbrtLUT(0.0883024619 * lr2 + 0.2817188376 * lg2 + 0.6299787005 * lb2);
    const Lr1 = lightness(l1, m1, s1);
    const Lr2 = lightness(l2, m2, s2);
    return oklabHyabDelta(Lr1 - Lr2, l1 - l2, m1 - m2, s1 - s2, maxDelta);
  }
  function oklabHyabDelta(dLr, dl, dm, ds, maxDelta) {
    const rest = maxDelta - Math.abs(dLr);
    if (rest >= 0) {
      const da = 1.9779984951 * dl - 2.428592205 * dm + 0.4505937099 * ds;
      const db = 0.0259040371 * dl + 0.7827717662 * dm - 0.808675766 * ds;
      if (da * da + db * db <= rest * rest) return 0;
    }
    return dLr > 0 ? -1 : 1;
  }
  function lightness(l, m, s) {
    const L = 0.2104542553 * l + 0.793617785 * m - 0.0040720468 * s;
    const x = TOE_K3 * L - TOE_K1;
    return 0.5 * (x + Math.sqrt(x * x + 4 * TOE_K2 * TOE_K3 * L));
  }
  function brightnessDelta(img, m, r1, g1, b1, a1) {
    const r2 = img[m];
    const g2 = img[m + 1];
    const b2 = img[m + 2];
    const a2 = img[m + 3];
    let dr = r1 - r2;
    let dg = g1 - g2;
    let db = b1 - b2;
    const da = a1 - a2;
    if (!dr && !dg && !db && !da) return 0;
    if (a1 < 255 || a2 < 255) {
      dr = (r1 * a1 - r2 * a2 - 255 * da) / 255;
      dg = (g1 * a1 - g2 * a2 - 255 * da) / 255;
      db = (b1 * a1 - b2 * a2 - 255 * da) / 255;
      const d = dr * 0.29889531 + dg * 0.58662247 + db * 0.11448223;
      return d === 0 && da ? da / 2 : d;
    }
    return dr * 0.29889531 + dg * 0.58662247 + db * 0.11448223;
  }
  function drawPixel(output, pos, r, g, b) {
    output[pos] = r;
    output[pos + 1] = g;
    output[pos + 2] = b;
    output[pos + 3] = 255;
  }
  function drawGrayPixel(output, i, img, alpha) {
    const val = 255 + (img[i] * 0.29889531 + img[i + 1] * 0.58662247 + img[i + 2] * 0.11448223 - 255) * alpha * img[i + 3] / 255;
    drawPixel(output, i, val, val, val);
  }

  // report.ts
  function read(id) {
    return JSON.parse(document.getElementById(id)?.textContent ?? "");
  }
  var report = read("data");
  var images;
  function imageUrl(hash) {
    images ??= read("images");
    const encoded = images[hash];
    return encoded && `data:image/png;base64,${encoded}`;
  }
  function testsOf({ tests }) {
    return tests.flatMap((index2) => report.tests[index2] ?? []);
  }
  var changesByTest = /* @__PURE__ */ new Map();
  for (const change of report.groups.flatMap((group) => group.changes)) {
    for (const test of testsOf(change)) {
      const changes = changesByTest.get(test);
      if (changes) changes.push(change);
      else changesByTest.set(test, [change]);
    }
  }
  function changesOf(test) {
    return changesByTest.get(test) ?? [];
  }
  function hasFailed({ status }) {
    return status === "failed" || status === "flaky";
  }
  function fileUrl(file, line) {
    const anchor = line === void 0 ? "" : `#L${line}`;
    return report.filesUrl && report.filesUrl + file.split("/").map(encodeURIComponent).join("/") + anchor;
  }

  // images.ts
  var MOST_PIXELS = 16e6;
  var SMALL_WIDTH = 240;
  function imagesView(hashes) {
    const view = element("div", "images");
    void Promise.all([load(hashes.expected, "Expected"), load(hashes.actual, "Actual")]).then(([expected, actual]) => {
      const both = [expected, actual].filter((image) => image !== void 0);
      const width = Math.max(1, ...both.map((image) => image.naturalWidth));
      const height = Math.max(1, ...both.map((image) => image.naturalHeight));
      view.style.setProperty("--ratio", String(width / height));
      view.style.setProperty("--width", `${Math.max(width, SMALL_WIDTH)}px`);
      view.classList.toggle("small", width < SMALL_WIDTH);
      for (const image of both) image.style.width = `${100 * image.naturalWidth / width}%`;
      view.append(imageFigure("Expected", expected), imageFigure("Actual", actual));
      if (expected && actual) view.append(difference(expected, actual, width, height), slider(expected, actual));
    });
    return view;
  }
  async function load(hash, alt) {
    const src = imageUrl(hash);
    if (src === void 0) return void 0;
    const image = element("img", { src, alt });
    return image.decode().then(
      () => image,
      () => void 0
    );
  }
  function figure(caption, content) {
    const body = typeof content === "string" ? element("p", "absent", content) : element("div", "frame", content);
    return element("figure", "", element("figcaption", "", caption), body);
  }
  function imageFigure(label, image) {
    const size = image && element("span", "quiet", ` ${image.naturalWidth}\xD7${image.naturalHeight}`);
    return figure([label, size], image ?? "This image is damaged, or is not in this page.");
  }
  function difference(expected, actual, width, height) {
    const canvas = element("canvas", { role: "img", "aria-label": "The pixels that differ, in red" });
    const context = width * height <= MOST_PIXELS && canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return figure("Difference", "These images are too large to compare here.");
    Object.assign(canvas, { width, height });
    const pixelsOf = (image) => {
      context.clearRect(0, 0, width, height);
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, width, height).data;
    };
    const drawn = context.createImageData(width, height);
    const options = { threshold: 0, includeAA: true, alpha: 0.2 };
    const differing = pixelmatch(pixelsOf(expected), pixelsOf(actual), drawn.data, width, height, options);
    context.putImageData(drawn, 0, 0);
    return figure("Difference", differing > 0 ? canvas : "The difference is not one that a browser can show.");
  }
  function slider(expected, actual) {
    const range = element("input", {
      type: "range",
      "aria-label": "How much of the expected image covers the actual one"
    });
    const layers = [element("div", "layer", actual.cloneNode()), element("div", "layer cover", expected.cloneNode())];
    const frame = element("div", "frame", layers, range, element("div", "handle"));
    range.addEventListener("input", () => frame.style.setProperty("--split", `${range.value}%`));
    const caption = element("figcaption", "", element("span", "", "\u25C2 Expected"), element("span", "", "Actual \u25B8"));
    return element("figure", "slider", caption, frame);
  }

  // labels.ts
  function statusIcon(status) {
    return element("span", { class: `icon ${status}`, role: "img", "aria-label": status });
  }
  function testName(name) {
    const cut = name.lastIndexOf("/") + 1;
    return [element("span", "quiet", name.slice(0, cut)), name.slice(cut)];
  }
  function testLink({ name }, label = name) {
    return element("a", { class: "test-name", href: linkTo({ test: name }) }, testName(label));
  }
  function callout(kind, ...content) {
    return element("div", `callout ${kind}`, content);
  }

  // change.ts
  function changeView(change, title = "") {
    const { headline, file, line, notes, diff, output, source, images: images2 } = change;
    const tests = testsOf(change);
    const [test] = tests;
    const place = test && file.startsWith(`${test.path}/`) ? file.slice(test.path.length + 1) : file;
    const variants = tests.filter(({ name, path }) => name !== path);
    const heading2 = element(
      "div",
      "change-heading",
      test && testLink(test, test.path),
      variants.map(({ target }) => element("span", "tag", target)),
      element("span", "place", outward(fileUrl(file, line), line === void 0 ? place : `${place}:${line}`)),
      !title.includes(headline) && element("span", "headline", headline)
    );
    const difference2 = diff.length > 0 && diffView(diff);
    return element(
      "article",
      "change",
      heading2,
      notes.map((note) => element("p", "note", note)),
      difference2 && element("div", source ? "code diagnostic" : "code", source ? inSource(source, difference2) : difference2),
      images2 && imagesView(images2),
      output && element("pre", "code output", output)
    );
  }
  function inSource(source, message) {
    const cut = source.findLastIndex(({ parts }) => parts.length > 1) + 1 || source.length;
    return [source.slice(0, cut).map(sourceLine), message, source.slice(cut).map(sourceLine)];
  }
  function sourceLine({ number, parts: [before, span, after] }) {
    const text = element("span", "text", before, span !== void 0 && element("u", "", span || " "), after);
    return element(
      "div",
      `line source${span === void 0 ? "" : " marked"}`,
      element("span", "number", `${number}`),
      text
    );
  }

  // copy.ts
  var TOAST_MS = 4e3;
  var toast = element("div", { class: "toast", role: "status" });
  var hiding;
  async function copy(text, what) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      offerToCopy(text, what);
      return;
    }
    toast.replaceChildren(`Copied ${what}`, element("code", "", clip(text, 160)));
    clearTimeout(hiding);
    hiding = setTimeout(() => toast.replaceChildren(), TOAST_MS);
  }
  function offerToCopy(text, what) {
    const field = element("textarea", { readonly: "", rows: "6" }, text);
    const dialog = element("dialog", "", element("label", "", `Copy ${what}:`, field));
    dialog.append(button("", "Close", () => dialog.close()));
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
    field.select();
  }
  function commandButton(verb, tests, isCounted) {
    const words = [...new Set(tests.map((test) => test.argument ?? test.path))];
    const start = report.commands?.[verb];
    if (start === void 0 || words.length === 0 || words.includes("")) return void 0;
    const what = `the command to ${verb} ${plural(words.length, "test")}`;
    const attributes = { class: `copy ${verb}`, title: `Copy ${what}` };
    const label = isCounted ? `Copy command to ${verb} ${plural(words.length, "test")}` : `Copy ${verb} command`;
    return button(attributes, label, () => void copy([start, ...words].join(" "), what));
  }
  function commandButtons(tests, isCounted = false) {
    const acceptable = tests.filter((test) => test.canAccept);
    return element(
      "div",
      "actions",
      commandButton("run", tests, isCounted),
      commandButton("accept", acceptable, isCounted)
    );
  }

  // paged.ts
  function paged(list2, items, render2, paging) {
    let shown = 0;
    const showNext = (amount) => {
      const added = items.slice(shown, shown += amount).map(render2);
      const left = items.length - shown;
      list2.append(...added);
      more.textContent = `Show ${left > paging.step ? `${count(paging.step)} of ` : ""}${plural(left, `more ${paging.noun}`)}`;
      more.hidden = left <= 0;
      return added;
    };
    const more = button("more", "", () => showNext(paging.step)[0]?.querySelector("a")?.focus({ preventScroll: true }));
    showNext(paging.first);
    if (paging.scrolls && !more.hidden) {
      const observer = new IntersectionObserver(([entry]) => entry?.isIntersecting && showNext(paging.step), {
        rootMargin: "600px"
      });
      observer.observe(more);
    }
    return element("div", "paged", list2, more);
  }

  // changes-view.ts
  var CHANGES_A_STEP = 50;
  function changesView(groups, address) {
    const chosen = groups.find(({ number }) => String(number) === address.group);
    const cards = paged(element("div", "cards"), chosen ? [chosen] : groups, (shown) => card(shown, shown === chosen), {
      first: 10,
      step: 10,
      noun: "group",
      scrolls: true
    });
    return element("div", "changes", groups.length > 1 && index(groups, chosen), cards);
  }
  function titleOf(group) {
    const [only, ...others] = new Set(testsOf(group).map(({ path }) => path));
    return only !== void 0 && others.length === 0 ? `${only.replace(/.*\//, "")}: ${group.title}` : capitalise(group.title);
  }
  function foldersIn(tests) {
    return new Set(tests.map(({ path }) => path)).size;
  }
  function index(groups, chosen) {
    const entry = (shown, label, tests) => {
      const href = linkTo({ group: shown?.number.toString() });
      const link = element("a", { href, "aria-current": shown === chosen ? "true" : void 0 });
      link.append(element("span", "", label), element("span", "count", count(foldersIn(tests))));
      const diff = shown?.changes[0]?.diff ?? [];
      const line = diff.find((each) => each.startsWith("+")) ?? diff.find((each) => each.startsWith("-"));
      if (line) link.append(element("code", "", line.slice(1, 100)));
      return element("li", shown?.group.isFault ? "fault" : "", link);
    };
    const everyTest = groups.flatMap(({ tests }) => tests);
    const list2 = element("ul", "", entry(void 0, "All changes", everyTest));
    const entries = paged(
      list2,
      groups,
      (shown) => entry(shown, titleOf(shown.group).replace(/ in [\d,]+ tests/, ""), shown.tests),
      {
        first: Math.max(30, chosen ? groups.indexOf(chosen) + 1 : 0),
        step: 100,
        noun: "group"
      }
    );
    return element("nav", { class: "index", "aria-label": "Groups of changes" }, entries);
  }
  function card({ number, group, tests, changes }, isAlone) {
    const title = element("a", { href: linkTo({ group: String(number) }), "data-stop": "" }, titleOf(group));
    const first = isAlone ? CHANGES_A_STEP : group.examples;
    const names = () => paged(element("ul", "names"), tests, (test) => element("li", "", testLink(test)), {
      first: 200,
      step: 500,
      noun: "test"
    });
    const remarks = remarksOn(group, tests);
    return element(
      "section",
      group.isFault ? "card fault" : "card",
      element(
        "header",
        "",
        element("div", "", element("h2", "", title), remarks && element("p", "quiet", prose(remarks))),
        commandButtons(tests)
      ),
      paged(element("div", ""), changes, (change) => changeView(change, group.title), {
        first,
        step: CHANGES_A_STEP,
        noun: "change"
      }),
      (tests.length > 1 || changes.length === 0) && folded("members", `List ${plural(tests.length, "test")}`, names)
    );
  }
  var groupCounts = /* @__PURE__ */ new Map();
  for (const test of report.groups.flatMap(testsOf)) groupCounts.set(test, (groupCounts.get(test) ?? 0) + 1);
  function remarksOn(group, tests) {
    const [shown, all] = [foldersIn(tests), foldersIn(testsOf(group))];
    const refused = foldersIn(tests.filter(({ refusal }) => refusal !== void 0));
    const [reason = "", ...others] = new Set(tests.flatMap(({ refusal }) => refusal ?? []));
    const why = others.length > 0 || group.title.includes(reason.replace(/^on [^,]+, /, "")) ? "" : `: ${reason}`;
    const shared = foldersIn(tests.filter((test) => test.canAccept && (groupCounts.get(test) ?? 0) > 1));
    return [
      shown < all && `${count(shown)} of its ${count(all)} tests match the filters.`,
      refused > 0 && `${refused === shown ? "Cannot" : `${plural(refused, "test")} cannot`} be accepted${why}.`,
      shared > 0 && `Accepting also takes the other changes of ${plural(shared, "test")}.`,
      group.changesLeftOut > 0 && `${plural(group.changesLeftOut, "change")} did not fit in this page.`
    ].filter(Boolean).join(" ");
  }

  // filter.ts
  var texts = /* @__PURE__ */ new Map();
  function textOf(change) {
    const { headline, file, notes, diff, output } = change;
    const text = texts.get(change) ?? [headline, file, ...notes, ...diff, output].join("\n").toLowerCase();
    texts.set(change, text);
    return text;
  }
  function filtered({ search: search2 = "", status, suite, target }) {
    const words = splitWords(search2.toLowerCase());
    const passes = (test) => (status ?? test.status) === test.status && (suite ?? test.suite) === test.suite && (target ?? test.target) === test.target;
    const matches = (test, changes, more = "") => passes(test) && words.every(
      (word) => `${test.name}
${more}`.toLowerCase().includes(word) || changes.some((change) => textOf(change).includes(word))
    );
    const groups = report.groups.map((group, index2) => {
      const changes = group.changes.filter((change) => testsOf(change).some((test) => matches(test, [change])));
      const withChanges = new Set(changes.flatMap(testsOf));
      const tests = testsOf(group).filter((test) => withChanges.has(test) ? passes(test) : matches(test, []));
      return { number: index2 + 1, group, tests, changes };
    });
    return {
      tests: report.tests.filter((test) => matches(test, changesOf(test), test.note)),
      groups: groups.filter(({ tests }) => tests.length > 0)
    };
  }

  // heading.ts
  function heading() {
    const { verdict, overview, facts, problems, warnings, leftOut } = report;
    const title = element(
      "div",
      "",
      element("h1", "", statusIcon(verdict.status), element("span", "", verdict.words)),
      overview && element("p", "overview", overview),
      element(
        "p",
        "facts",
        legend(),
        facts.map(({ text, url }) => outward(url, text))
      )
    );
    const messages = (kind, texts2) => paged(element("div", ""), texts2, (text) => callout(kind, prose(text)), { first: 5, step: 50, noun: kind });
    return element(
      "header",
      "top",
      element("div", "verdict", title, commandButtons(report.tests.filter(hasFailed), true)),
      proportions(),
      messages("problem", problems),
      leftOut.length > 0 && callout(
        "warning",
        `To stay under 40 MiB, this page leaves out ${leftOut.join(", ")}. The report folder has everything.`
      ),
      warnings.length > 0 && folded("warnings", plural(warnings.length, "warning"), () => messages("warning", warnings))
    );
  }
  function legend() {
    return Object.entries(report.totals).map(
      ([status, amount]) => amount > 0 && element("a", { class: `legend ${status}`, href: `#view=tests&status=${status}` }, `${count(amount)} ${status}`)
    );
  }
  function proportions() {
    const parts = Object.entries(report.totals).map(([status, amount]) => {
      const part = element("span", status);
      part.style.flexGrow = String(amount);
      return amount > 0 && part;
    });
    return element("div", { class: "proportions", "aria-hidden": "true" }, parts);
  }

  // toolbar.ts
  var VIEWS = ["changes", "tests", "run"];
  function viewOf({ view }) {
    return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? "changes" : "tests");
  }
  function filterBy(filter) {
    const address = { ...currentAddress(), ...filter };
    const hasNoChanges = address.status === "passed" || address.status === "skipped";
    refine({ ...NO_SELECTION, ...filter, view: hasNoChanges || address.view === "run" ? "tests" : address.view });
  }
  var search = element("input", {
    type: "search",
    placeholder: "Search names and changes",
    "aria-label": "Search"
  });
  search.addEventListener("input", () => filterBy({ search: search.value }));
  function choice(key, all, options) {
    const listed = [["", all], ...options].map(([value, label]) => element("option", { value }, label));
    const select = element("select", { name: key, "aria-label": capitalise(key) }, listed);
    select.hidden = options.length < 2;
    select.addEventListener("change", () => filterBy({ [key]: select.value }));
    return select;
  }
  function valuesOf(key) {
    return [...new Set(report.tests.map((test) => test[key]))].sort().map((value) => [value, value]);
  }
  var statuses = Object.entries(report.totals).filter(([, amount]) => amount > 0).map(([status, amount]) => [status, `${capitalise(status)} (${count(amount)})`]);
  var choices = {
    status: choice("status", "Any status", statuses),
    suite: choice("suite", "Any suite", valuesOf("suite")),
    target: choice("target", "Any target", valuesOf("target"))
  };
  var sideBySide = button(
    { class: "layout", "aria-pressed": "false" },
    "Side by side",
    () => sideBySide.setAttribute("aria-pressed", String(document.body.classList.toggle("side-by-side")))
  );
  var tabs = VIEWS.map((view) => {
    const amount = element("span", "count");
    return { view, amount, link: element("a", "", capitalise(view), amount) };
  });
  var toolbar = element(
    "div",
    "toolbar",
    element(
      "nav",
      { class: "tabs", "aria-label": "Views" },
      tabs.map(({ link }) => link)
    ),
    element("div", { class: "filters", role: "search" }, search, Object.values(choices)),
    sideBySide
  );
  function updateToolbar(address, shown) {
    const amounts = { changes: count(shown.groups.length), tests: count(shown.tests.length), run: "" };
    for (const { view, amount, link } of tabs) {
      link.href = linkTo({ ...NO_SELECTION, view });
      link.ariaCurrent = view === viewOf(address) ? "page" : null;
      amount.textContent = amounts[view];
    }
    sideBySide.hidden = report.groups.length === 0 || viewOf(address) !== "changes" && address.test === void 0;
    if (search.value !== (address.search ?? "")) search.value = address.search ?? "";
    for (const key of ["status", "suite", "target"]) choices[key].value = address[key] ?? "";
  }

  // keys.ts
  var KEYS2 = {
    "/": { label: "/", does: "search", act: () => search.select() },
    j: { label: "j", does: "next", act: () => move(1) },
    k: { label: "k", does: "previous", act: () => move(-1) },
    Escape: { label: "Esc", does: "back", act: back }
  };
  function move(step) {
    const stops = [...document.querySelectorAll("[data-stop]")];
    const from = document.activeElement ?? document.body;
    const direction = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
    const next = stops.filter((stop) => from.compareDocumentPosition(stop) & direction).at(step > 0 ? 0 : -1);
    next?.focus({ preventScroll: true });
    next?.scrollIntoView({ block: next.closest("li") ? "nearest" : "start" });
  }
  function back() {
    const { test, group } = currentAddress();
    if (test ?? group) location.hash = linkTo(test ? { test: void 0 } : { group: void 0 });
  }
  function listenForKeys() {
    addEventListener("keydown", (event) => {
      if (event.target === search && event.key === "Enter") move(1);
      const isTyping = event.target instanceof Element && event.target.closest("[type=search], select, dialog");
      const key = KEYS2[event.key];
      if (!key || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      key.act();
    });
  }
  function keyHelp() {
    const keys = Object.values(KEYS2).map(({ label, does }) => element("span", "", element("kbd", "", label), ` ${does}`));
    return element("footer", "", keys);
  }

  // run-view.ts
  function runView() {
    const suites = /* @__PURE__ */ new Map();
    for (const { suite, status, durationMs } of report.tests) {
      const tally = suites.get(suite) ?? { failed: 0, flaky: 0, passed: 0, skipped: 0, durationMs: 0 };
      tally[status]++;
      tally.durationMs += durationMs;
      suites.set(suite, tally);
    }
    const suiteRows = [...suites].map(([suite, { failed, flaky, passed, skipped, durationMs }]) => [
      element("a", { href: linkTo({ ...NO_FILTERS, view: "tests", suite }), "data-stop": "" }, suite),
      ...[failed + flaky, passed, skipped].map(count),
      duration(durationMs)
    ]);
    const toolRows = report.toolchain.map(({ name, value, reason }) => [name, value, reason]);
    return element(
      "div",
      "cards",
      table("figures", ["Suite", "Failed", "Passed", "Skipped", "Test time"], suiteRows),
      table("", ["Tool", "Used", "Why"], toolRows)
    );
  }
  function table(className, headings, rows) {
    const row2 = (cell, cells) => element(
      "tr",
      "",
      cells.map((each) => element(cell, "", each))
    );
    const made = element("table", className, row2("th", headings));
    const filled = paged(made, rows, (cells) => row2("td", cells), { first: 200, step: 200, noun: "row" });
    return rows.length > 0 && element("section", "card", filled);
  }

  // tests-view.ts
  function testsView(tests, { sort }) {
    const isByTime = sort === "time";
    const ordered = isByTime ? tests.toSorted((a, b) => b.durationMs - a.durationMs) : tests;
    const href = linkTo({ sort: isByTime ? void 0 : "time" });
    const heading2 = element("h2", "", isByTime ? "Slowest first" : "Failures first");
    const other = element("a", { href }, isByTime ? "Sort by status" : "Sort by time");
    const rows = paged(element("ul", "rows"), ordered, row, { first: 100, step: 200, noun: "test", scrolls: true });
    return element("section", "card", element("header", "", heading2, other), rows);
  }
  function row(test) {
    const link = testLink(test);
    link.dataset.stop = "";
    const time = test.status !== "skipped" && element("span", "time", duration(test.durationMs));
    return element("li", "", statusIcon(test.status), link, element("span", "headline", test.note), time);
  }
  function testView(name) {
    const test = report.tests.find((each) => each.name === name) ?? report.tests.find((each) => each.path === name);
    const back2 = element("a", { class: "back", href: linkTo({ test: void 0 }) }, "\u2190 Back");
    if (!test) return element("div", "", back2, callout("note", `This page has no test named ${name}.`));
    const { status, note, refusal } = test;
    const changes = changesOf(test).toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
    const facts = [capitalise(status), test.target, status !== "skipped" && duration(test.durationMs)];
    const folder = fileUrl(test.path);
    const title = element(
      "div",
      "",
      element("h2", { tabindex: "-1", "data-stop": "" }, statusIcon(status), element("span", "", testName(test.name))),
      element(
        "p",
        "facts",
        facts.map((fact) => fact && element("span", "", fact)),
        folder && outward(folder, "Its folder")
      )
    );
    const card2 = element(
      "section",
      "card test",
      element("header", "", title, commandButtons([test])),
      changes.length === 0 && note && callout("note", capitalise(note)),
      changes.length === 0 && hasFailed(test) && callout("warning", "Its details did not fit in this page."),
      refusal !== void 0 && callout("warning", "Cannot be accepted: ", prose(refusal)),
      paged(element("div", ""), changes, (change) => changeView(change), { first: 50, step: 50, noun: "change" })
    );
    return element("div", "", back2, card2);
  }

  // index.ts
  var top = heading();
  var main = element("main", { tabindex: "-1" });
  var list;
  function listView(address, shown) {
    const view = viewOf(address);
    if (view === "run") return runView();
    if (view === "changes" && shown.groups.length > 0) return changesView(shown.groups, address);
    if (view === "tests" && shown.tests.length > 0) return testsView(shown.tests, address);
    if (linkTo(NO_FILTERS) === linkTo({})) return element("p", "empty", `There are no ${view}.`);
    const way = shown.tests.length > 0 ? element("a", { href: linkTo({ view: "tests" }) }, "Show the tests that do") : element("a", { href: linkTo(NO_FILTERS) }, "Clear the filters");
    return element("p", "empty", `No ${view} match. `, way);
  }
  function render() {
    const address = currentAddress();
    const shown = filtered(address);
    const link = linkTo({ test: void 0 });
    const hadFocus = main.contains(document.activeElement);
    updateToolbar(address, shown);
    if (list?.view.isConnected) Object.assign(list, { scroll: scrollY, focus: document.activeElement });
    if (address.test === void 0 && list?.link === link) {
      main.replaceChildren(list.view);
      if (list.focus instanceof HTMLElement) list.focus.focus({ preventScroll: true });
      scrollTo(0, list.scroll);
      return;
    }
    const view = address.test === void 0 ? listView(address, shown) : testView(address.test);
    if (address.test === void 0) list = { link, view, scroll: 0, focus: null };
    main.replaceChildren(view);
    scrollTo(0, Math.min(scrollY, top.offsetHeight));
    if (address.group)
      view.querySelector(".index [aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (hadFocus) main.focus({ preventScroll: true });
  }
  history.scrollRestoration = "manual";
  document.body.append(top, toolbar, main, keyHelp(), toast);
  addEventListener("hashchange", render);
  listenForKeys();
  render();
})();
