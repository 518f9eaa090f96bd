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
  // ../../../common/text.ts
  function formatCount(amount) {
    return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  }
  function plural(amount, noun) {
    return `${formatCount(amount)} ${noun}${amount === 1 ? "" : "s"}`;
  }
  function formatDuration(milliseconds) {
    const seconds = Math.round(milliseconds / 1e3);
    return seconds < 60 ? `${(milliseconds / 1e3).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  }
  function truncate(text, length) {
    return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}\u2026`;
  }
  function capitalise(text) {
    return /^[^\s.]*\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
  }
  function splitWords(text) {
    return text.split(/\s+/).filter((word) => word !== "");
  }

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

  // dom.ts
  function element(tag, attributes, ...children) {
    const node = document.createElement(tag);
    const all = typeof attributes === "string" ? { class: attributes || void 0 } : attributes;
    for (const [name, value] of Object.entries(all)) if (value !== void 0) node.setAttribute(name, value);
    append(node, children);
    return node;
  }
  function append(parent, child) {
    if (Array.isArray(child)) for (const each of child) append(parent, each);
    else if (child) parent.append(child);
  }
  function button(className, label, onClick) {
    const node = element("button", `control ${className}`, label);
    node.addEventListener("click", onClick);
    return node;
  }
  function externalLink(url, label) {
    return url === void 0 ? element("span", "", label) : element("a", { href: url, target: "_blank" }, label);
  }
  function withInlineCode(text) {
    return text.split(/`([^`]+)`/).map((part, index2) => index2 % 2 === 1 ? element("code", "", part) : part);
  }
  function lazyDetails(className, label, content) {
    const details = element("details", className, element("summary", "quiet", label));
    details.addEventListener("toggle", () => append(details, content()), { once: true });
    return details;
  }
  function paged(list2, items, render2, paging) {
    let shown = 0;
    const showNext = (amount) => {
      const added = items.slice(shown, shown += amount).map(render2);
      const left = items.length - shown;
      list2.append(...added);
      more.textContent = `Show ${left > paging.step ? `${formatCount(paging.step)} of ` : ""}${plural(left, `more ${paging.noun}`)}`;
      more.hidden = left <= 0;
      return added;
    };
    const more = button("more", "", () => showNext(paging.step)[0]?.querySelector("a")?.focus({ preventScroll: true }));
    showNext(paging.first ?? paging.step);
    const onScroll = ([entry]) => entry?.isIntersecting && showNext(paging.step);
    if (paging.scrolls && !more.hidden) new IntersectionObserver(onScroll, { rootMargin: "600px" }).observe(more);
    return element("div", "paged", list2, more);
  }

  // diff.ts
  var HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/;
  var LEFT_OUT = /^\\ ([\d,]+) more (removed|added)/;
  var TOKEN = /[\p{L}\p{M}\p{N}_]+|⟨[^⟩\n]*⟩|[^\S\n]+|[^]/gu;
  var MAX_EDITS = 300;
  var MIN_SHARED = 0.2;
  var SIDES = {
    removed: { column: "left", tag: "del", sign: "\u2212", beside: "was", alone: "gone" },
    added: { column: "right", tag: "ins", sign: "+", beside: "now", alone: "new" }
  };
  function diffView(lines, isDiagnostic) {
    const isNumbered = lines.some((line) => HUNK.test(line));
    const label = !isDiagnostic ? "sign" : lines.length > 1 ? "beside" : "alone";
    let next = { removed: 1, added: 1 };
    const row2 = (classes, text, number, sign) => {
      const gutter = isNumbered && element("span", "number quiet", number?.toString());
      return element("div", `line ${classes}`, gutter, element("span", "sign", sign), element("span", "text", text));
    };
    const rowsOf = (line, marked) => {
      const [hunk, leftOut, side] = [HUNK.exec(line), LEFT_OUT.exec(line), sideOf(line)];
      if (hunk) {
        next = { removed: Number(hunk[1]), added: Number(hunk[2]) };
        return line !== lines[0] && row2("aside quiet wide", "\u22EF");
      }
      if (line.startsWith(" ")) {
        return [row2("same left", line.slice(1), next.removed++), row2("same right", line.slice(1), next.added++)];
      }
      if (!side) return row2("aside quiet wide", line.replace(/^\\ /, ""));
      const { column, tag, [label]: sign } = SIDES[side];
      if (!leftOut) return row2(`${side} ${column}`, element(tag, "", marked[side].shift()), next[side]++, sign);
      next[side] += Number(leftOut[1]?.replaceAll(",", ""));
      return row2(`aside quiet ${column}`, line.slice(2));
    };
    const blocks = blocksOf(lines).map((block) => {
      const marked = markWords(block);
      return element("div", "block", ...block.map((line) => rowsOf(line, marked)));
    });
    return element("div", "diff", blocks);
  }
  function sideOf(line) {
    if (line.startsWith("-")) return "removed";
    return line.startsWith("+") ? "added" : LEFT_OUT.exec(line)?.[2];
  }
  function blocksOf(lines) {
    const blocks = [];
    for (const [index2, line] of lines.entries()) {
      if (sideOf(line) && sideOf(lines[index2 - 1] ?? "")) blocks.at(-1)?.push(line);
      else blocks.push([line]);
    }
    return blocks;
  }
  function markWords(block) {
    const texts = (sign) => block.filter((line) => line.startsWith(sign)).map((line) => line.slice(1));
    const [removed, added] = [texts("-"), texts("+")];
    if (removed.length === 0 || added.length === 0 || block.some((line) => line.includes("\n"))) return { removed, added };
    const [before, after] = [tokensOf(removed), tokensOf(added)];
    const edits = diffArrays(before, after, { maxEditLength: MAX_EDITS });
    const shared = edits?.flatMap((edit) => edit.added || edit.removed ? [] : edit.value) ?? [];
    const visible = (tokens) => tokens.join("").replace(/\s/g, "").length;
    if (!edits || visible(shared) < MIN_SHARED * Math.min(visible(before), visible(after))) return { removed, added };
    const linesWithout = (other) => markedLines(edits.filter((edit) => !edit[other]));
    return { removed: linesWithout("added"), added: linesWithout("removed") };
  }
  function tokensOf(lines) {
    return lines.join("\n").match(TOKEN) ?? [];
  }
  function markedLines(edits) {
    const isChanged = (index2) => edits[index2]?.added === true || edits[index2]?.removed === true;
    let line = [];
    const lines = [line];
    for (const [index2, { value }] of edits.entries()) {
      const isMarked = isChanged(index2) || value.join("") === " " && isChanged(index2 - 1) && isChanged(index2 + 1);
      for (const [offset, text] of value.join("").split("\n").entries()) {
        if (offset > 0) lines.push(line = []);
        const last = line.at(-1);
        if (isMarked && last instanceof HTMLElement) last.append(text);
        else line.push(isMarked && text ? element("mark", "", text) : text);
      }
    }
    return lines;
  }

  // report.ts
  function read(id) {
    return JSON.parse(document.getElementById(id)?.textContent ?? "");
  }
  var report = read("data");
  var totals = Object.entries(report.totals).filter(([, amount]) => amount > 0);
  var images;
  function imageUrl(hash) {
    images ??= read("images");
    const encoded = images[hash];
    return encoded && `data:image/png;base64,${encoded}`;
  }
  function testsOf({ tests }) {
    return tests.flatMap((index2) => report.tests[index2] ?? []);
  }
  var changes = report.groups.flatMap((group) => group.changes);
  var testChanges = changes.flatMap((change) => testsOf(change).map((test) => ({ test, change })));
  var changesByTest = Map.groupBy(testChanges, ({ test }) => test);
  function changesIn(test) {
    return changesByTest.get(test)?.map(({ change }) => change) ?? [];
  }
  function isFailed({ status }) {
    return status === "failed" || status === "flaky";
  }
  function fileUrl(file, line) {
    const anchor = line === void 0 ? "" : `#L${line}`;
    return report.filesUrl && report.filesUrl + file.split("/").map(encodeURIComponent).join("/") + anchor;
  }

  // state.ts
  var FILTERS = ["status", "suite", "target"];
  var KEYS = ["view", "group", "test", "search", ...FILTERS, "sort"];
  var NO_FILTERS = { search: void 0, status: void 0, suite: void 0, target: void 0 };
  var NO_SELECTION = { group: void 0, test: void 0 };
  function currentState() {
    const given = new URLSearchParams(location.hash.slice(1));
    return Object.fromEntries(KEYS.flatMap((key) => given.get(key) ? [[key, given.get(key)]] : []));
  }
  function linkTo(changes2) {
    const state = { ...currentState(), ...changes2 };
    const parts = KEYS.flatMap((key) => state[key] ? [[key, state[key]]] : []);
    return `#${new URLSearchParams(parts).toString().replaceAll("%2F", "/")}`;
  }
  function textOf({ headline, file, notes, diff, output }) {
    return [headline, file, ...notes, ...diff, output].join("\n");
  }
  function applyFilters(state) {
    const words = splitWords(state.search?.toLowerCase() ?? "");
    const passes = (test) => FILTERS.every((key) => !state[key] || state[key] === test[key]);
    const matches = (test, changes2, note = "") => {
      if (!passes(test)) return false;
      const text = words.length > 0 ? [test.name, note, ...changes2.map(textOf)].join("\n").toLowerCase() : "";
      return words.every((word) => text.includes(word));
    };
    const groups = report.groups.map((group, index2) => {
      const changes2 = group.changes.filter((change) => testsOf(change).some((test) => matches(test, [change])));
      const withChanges = new Set(changes2.flatMap(testsOf));
      const tests = testsOf(group).filter((test) => withChanges.has(test) ? passes(test) : matches(test, []));
      return { number: index2 + 1, group, tests, changes: changes2 };
    });
    return {
      tests: report.tests.filter((test) => matches(test, changesIn(test), test.note)),
      groups: groups.filter(({ tests }) => tests.length > 0)
    };
  }

  // widgets.ts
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
    return element("div", `callout verbatim ${kind}`, content);
  }
  var TOAST_MS = 4e3;
  var toast = element("div", { class: "toast stack", role: "status" });
  var toastTimer;
  async function copy(text, what) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      showCopyDialog(text, what);
      return;
    }
    toast.replaceChildren(`Copied ${what}`, element("code", "", truncate(text, 160)));
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => toast.replaceChildren(), TOAST_MS);
  }
  function showCopyDialog(text, what) {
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
    if (start === void 0 || words.length === 0) return void 0;
    const what = `the command to ${verb} ${plural(words.length, "test")}`;
    const label = isCounted ? `Copy command to ${verb} ${plural(words.length, "test")}` : `Copy ${verb} command`;
    const node = button(verb, label, () => void copy([start, ...words].join(" "), what));
    return Object.assign(node, { title: `Copy ${what}` });
  }
  function commandButtons(tests, isCounted = false) {
    const acceptable = tests.filter((test) => test.canAccept);
    const buttons = [commandButton("run", tests, isCounted), commandButton("accept", acceptable, isCounted)];
    return element("div", "actions wrap", buttons);
  }

  // change.ts
  function changeList(changes2, title = "", first) {
    return paged(element("div", ""), changes2, (change) => changeView(change, title), { first, step: 50, noun: "change" });
  }
  function changeView(change, title) {
    const { headline, file, line, notes, diff, output, source, images: images2 } = change;
    const tests = testsOf(change);
    const [test] = tests;
    const place = test && file.startsWith(`${test.path}/`) ? file.slice(test.path.length + 1) : file;
    const heading2 = [
      test && testLink(test, test.path),
      tests.map(({ name, path, target }) => name !== path && element("span", "count", target)),
      element("span", "place quiet", externalLink(fileUrl(file, line), line === void 0 ? place : `${place}:${line}`)),
      !title.includes(headline) && element("span", "headline quiet", headline)
    ];
    const body = [
      notes.map((note) => element("p", "verbatim", note)),
      diff.length > 0 && codeView(diff, source),
      images2 && imagesView(images2),
      output && element("pre", "code box output verbatim", output)
    ];
    return element("article", "change stack", element("div", "change-heading wrap small", heading2), body);
  }
  function codeView(diff, source) {
    if (!source) return element("div", "code box", diffView(diff, false));
    const cut = source.findLastIndex(({ parts }) => parts.length > 1) + 1 || source.length;
    return element("div", "code box diagnostic", source.map(sourceLine).toSpliced(cut, 0, diffView(diff, true)));
  }
  function sourceLine({ number, parts: [before, span, after] }) {
    const text = element("span", "text", before, span !== void 0 && element("u", "", span || " "), after);
    const className = span === void 0 ? "line source quiet" : "line source marked";
    return element("div", className, element("span", "number", `${number}`), text);
  }
  var MAX_PIXELS = 16e6;
  var SMALL_WIDTH = 240;
  function imagesView(hashes) {
    const view = element("div", "images");
    void Promise.all([load(hashes.expected, "Expected"), load(hashes.actual, "Actual")]).then(([expected, actual]) => {
      const both = [expected, actual].filter((image) => image !== void 0);
      const width = Math.max(1, ...both.map((image) => image.naturalWidth));
      const height = Math.max(1, ...both.map((image) => image.naturalHeight));
      view.style.setProperty("--ratio", String(width / height));
      view.style.setProperty("--width", `${Math.max(width, SMALL_WIDTH)}px`);
      view.classList.toggle("enlarged", width < SMALL_WIDTH);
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
    await image.decode().catch(() => void 0);
    return image.naturalWidth > 0 ? image : void 0;
  }
  function figure(caption, content) {
    const body = typeof content === "string" ? element("p", "absent quiet", content) : element("div", "frame", content);
    return element("figure", "", element("figcaption", "small", caption), body);
  }
  function imageFigure(label, image) {
    const size = image && element("span", "quiet", ` ${image.naturalWidth}\xD7${image.naturalHeight}`);
    return figure([label, size], image ?? "This image is damaged, or is not in this page.");
  }
  function difference(expected, actual, width, height) {
    const canvas = element("canvas", { role: "img", "aria-label": "The pixels that differ, in red" });
    const context = width * height <= MAX_PIXELS && canvas.getContext("2d", { willReadFrequently: true });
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
    const label = "How much of the expected image covers the actual one";
    const range = element("input", { type: "range", "aria-label": label });
    const layers = [element("div", "layer", actual.cloneNode()), element("div", "layer cover", expected.cloneNode())];
    const frame = element("div", "frame", layers, range, element("div", "handle"));
    range.addEventListener("input", () => frame.style.setProperty("--split", `${range.value}%`));
    const caption = element("figcaption", "small", element("span", "", "\u25C2 Expected"), element("span", "", "Actual \u25B8"));
    return element("figure", "slider", caption, frame);
  }

  // changes-view.ts
  var GROUPS = { step: 10, noun: "group", scrolls: true };
  function changesView(groups, state) {
    const chosen = groups.find(({ number }) => String(number) === state.group);
    const render2 = (shown) => card(shown, shown === chosen);
    const cards = paged(element("div", "cards stack"), chosen ? [chosen] : groups, render2, GROUPS);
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
      const link = element("a", { class: "small", href, "aria-current": shown === chosen ? "true" : void 0 });
      link.append(element("span", "", label), element("span", "count", formatCount(foldersIn(tests))));
      const diff = shown?.changes[0]?.diff ?? [];
      const line = diff.find((each) => each.startsWith("+")) ?? diff.find((each) => each.startsWith("-"));
      if (line) link.append(element("code", "quiet one-line", line.slice(1, 100)));
      return element("li", shown?.group.isBroken ? "broken" : "", link);
    };
    const everyTest = groups.flatMap(({ tests }) => tests);
    const list2 = element("ul", "", entry(void 0, "All changes", everyTest));
    const render2 = (shown) => entry(shown, titleOf(shown.group).replace(/ in [\d,]+ tests/, ""), shown.tests);
    const first = Math.max(30, chosen ? groups.indexOf(chosen) + 1 : 0);
    const entries = paged(list2, groups, render2, { first, step: 100, noun: "group" });
    return element("nav", { class: "index", "aria-label": "Groups of changes" }, entries);
  }
  function card({ number, group, tests, changes: changes2 }, isAlone) {
    const link = element("a", { href: linkTo({ group: String(number) }), "data-stop": "" }, titleOf(group));
    const remarks = remarksOn(group, tests);
    const title = element("div", "", element("h2", "", link), remarks && element("p", "quiet", withInlineCode(remarks)));
    const name = (test) => element("li", "", testLink(test));
    const names = () => paged(element("ul", "names small"), tests, name, { step: 200, noun: "test" });
    return element(
      "section",
      group.isBroken ? "card box broken" : "card box",
      element("header", "row wrap", title, commandButtons(tests)),
      changeList(changes2, group.title, isAlone ? void 0 : group.examples),
      (tests.length > 1 || changes2.length === 0) && lazyDetails("members", `List ${plural(tests.length, "test")}`, names)
    );
  }
  var groupsByTest = Map.groupBy(report.groups.flatMap(testsOf), (test) => test);
  function remarksOn(group, tests) {
    const [shown, all] = [foldersIn(tests), foldersIn(testsOf(group))];
    const refused = foldersIn(tests.filter(({ refusal }) => refusal !== void 0));
    const [reason = "", ...others] = new Set(tests.flatMap(({ refusal }) => refusal ?? []));
    const why = others.length > 0 || group.title.includes(reason.replace(/^on [^,]+, /, "")) ? "" : `: ${reason}`;
    const shared = foldersIn(tests.filter((test) => test.canAccept && groupsByTest.get(test)?.length !== 1));
    return [
      shown < all && `${formatCount(shown)} of its ${formatCount(all)} tests match the filters.`,
      refused > 0 && `${refused === shown ? "Cannot" : `${plural(refused, "test")} cannot`} be accepted${why}.`,
      shared > 0 && `Accepting also takes the other changes of ${plural(shared, "test")}.`,
      group.changesLeftOut > 0 && `${plural(group.changesLeftOut, "change")} did not fit in this page.`
    ].filter(Boolean).join(" ");
  }

  // heading.ts
  function heading() {
    const { verdict, overview, facts, problems, warnings, leftOut } = report;
    const links = facts.map(({ text, url }) => externalLink(url, text));
    const title = [
      element("h1", "row", statusIcon(verdict.status), element("span", "", verdict.words)),
      overview && element("p", "overview", overview),
      element("p", "facts wrap quiet", totals.map(legend), links)
    ];
    const omissions = `To stay under 40 MiB, this page leaves out ${leftOut.join(", ")}. The report folder has everything.`;
    return element(
      "header",
      "top",
      element("div", "verdict wrap", element("div", "", title), commandButtons(report.tests.filter(isFailed), true)),
      element("div", { class: "proportions row", "aria-hidden": "true" }, totals.map(proportion)),
      messages("problem", problems),
      leftOut.length > 0 && callout("warning", omissions),
      warnings.length > 0 && lazyDetails("warnings", plural(warnings.length, "warning"), () => messages("warning", warnings))
    );
  }
  function messages(kind, texts) {
    const render2 = (text) => callout(kind, withInlineCode(text));
    return paged(element("div", ""), texts, render2, { first: 5, step: 50, noun: kind });
  }
  function legend([status, amount]) {
    const href = `#view=tests&status=${status}`;
    return element("a", { class: `legend ${status}`, href }, `${formatCount(amount)} ${status}`);
  }
  function proportion([status, amount]) {
    const part = element("span", status);
    part.style.flexGrow = String(amount);
    return part;
  }

  // run-view.ts
  function runView() {
    const suiteRows = [...Map.groupBy(report.tests, (test) => test.suite)].map(([suite, tests]) => [
      element("a", { href: linkTo({ ...NO_FILTERS, view: "tests", suite }), "data-stop": "" }, suite),
      formatCount(tests.filter(isFailed).length),
      formatCount(tests.filter(({ status }) => status === "passed").length),
      formatCount(tests.filter(({ status }) => status === "skipped").length),
      formatDuration(tests.reduce((total, test) => total + test.durationMs, 0))
    ]);
    const suites = table("figures", ["Suite", "Failed", "Passed", "Skipped", "Test time"], suiteRows);
    const toolRows = report.toolchain.map(({ name, value, reason }) => [name, value, reason]);
    return element("div", "cards stack", suites, table("", ["Tool", "Used", "Why"], toolRows));
  }
  function table(className, headings, rows) {
    const row2 = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
    const node = element("table", className, row2("th", headings));
    const filled = paged(node, rows, (cells) => row2("td", cells), { step: 200, noun: "row" });
    return rows.length > 0 && element("section", "card box", filled);
  }

  // tests-view.ts
  function testsView(tests, { sort }) {
    const isByTime = sort === "time";
    const ordered = isByTime ? tests.toSorted((a, b) => b.durationMs - a.durationMs) : tests;
    const href = linkTo({ sort: isByTime ? void 0 : "time" });
    const heading2 = element("h2", "", isByTime ? "Slowest first" : "Failures first");
    const other = element("a", { href }, isByTime ? "Sort by status" : "Sort by time");
    const rows = paged(element("ul", "rows"), ordered, row, { first: 100, step: 200, noun: "test", scrolls: true });
    return element("section", "card box", element("header", "row wrap", heading2, other), rows);
  }
  function row(test) {
    const link = testLink(test);
    link.dataset.stop = "";
    const time = test.status !== "skipped" && element("span", "time quiet", formatDuration(test.durationMs));
    return element("li", "", statusIcon(test.status), link, element("span", "headline quiet one-line", test.note), time);
  }
  function testView(name) {
    const test = report.tests.find((each) => each.name === name) ?? report.tests.find((each) => each.path === name);
    const back2 = element("a", { class: "back", href: linkTo({ test: void 0 }) }, "\u2190 Back");
    if (!test) return element("div", "", back2, callout("note", `This page has no test named ${name}.`));
    const { status, note, refusal } = test;
    const changes2 = changesIn(test).toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
    const facts = [capitalise(status), test.target, status !== "skipped" && formatDuration(test.durationMs)];
    const folder = fileUrl(test.path);
    const link = folder && externalLink(folder, "Its folder");
    const label = element("span", "", testName(test.name));
    const title = [
      element("h2", { class: "row", tabindex: "-1", "data-stop": "" }, statusIcon(status), label),
      element("p", "facts wrap quiet", ...facts.map((fact) => fact && element("span", "", fact)), link)
    ];
    const card2 = element(
      "section",
      "card box test",
      element("header", "row wrap", element("div", "", title), commandButtons([test])),
      changes2.length === 0 && note && callout("note", capitalise(note)),
      changes2.length === 0 && isFailed(test) && callout("warning", "Its details did not fit in this page."),
      refusal !== void 0 && callout("warning", "Cannot be accepted: ", withInlineCode(refusal)),
      changeList(changes2)
    );
    return element("div", "", back2, card2);
  }

  // toolbar.ts
  var VIEWS = ["changes", "tests", "run"];
  function viewOf({ view }) {
    return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? "changes" : "tests");
  }
  function filterBy(filter) {
    const state = { ...currentState(), ...filter };
    const hasNoChanges = state.status === "passed" || state.status === "skipped";
    const view = hasNoChanges || state.view === "run" ? "tests" : state.view;
    location.replace(linkTo({ ...NO_SELECTION, ...filter, view }));
  }
  var search = element("input", { class: "control", type: "search", "aria-label": "Search" });
  search.placeholder = "Search names and changes";
  search.addEventListener("input", () => filterBy({ search: search.value }));
  function optionsOf(key) {
    if (key === "status")
      return totals.map(([status, amount]) => new Option(`${capitalise(status)} (${formatCount(amount)})`, status));
    return [...new Set(report.tests.map((test) => test[key]))].sort().map((value) => new Option(value, value));
  }
  var selects = FILTERS.map((key) => {
    const options = optionsOf(key);
    const select = element("select", "control", new Option(`Any ${key}`, ""), options);
    select.ariaLabel = capitalise(key);
    select.hidden = options.length < 2;
    select.addEventListener("change", () => filterBy({ [key]: select.value }));
    return { key, select };
  });
  var sideBySide = button("layout", "Side by side", () => {
    sideBySide.ariaPressed = String(document.body.classList.toggle("side-by-side"));
  });
  sideBySide.ariaPressed = "false";
  var tabs = VIEWS.map((view) => {
    const amount = element("span", "count");
    return { view, amount, link: element("a", "row quiet", capitalise(view), amount) };
  });
  var views = element("nav", { class: "tabs row", "aria-label": "Views" }, ...tabs.map(({ link }) => link));
  var filters = element("div", { class: "filters row", role: "search" }, search, ...selects.map(({ select }) => select));
  var toolbar = element("div", "toolbar row", views, filters, sideBySide);
  function updateToolbar(state, shown) {
    const amounts = { changes: formatCount(shown.groups.length), tests: formatCount(shown.tests.length), run: "" };
    for (const { view, amount, link } of tabs) {
      link.href = linkTo({ ...NO_SELECTION, view });
      link.ariaCurrent = view === viewOf(state) ? "page" : null;
      amount.textContent = amounts[view];
    }
    sideBySide.hidden = report.groups.length === 0 || viewOf(state) !== "changes" && state.test === void 0;
    if (search.value !== (state.search ?? "")) search.value = state.search ?? "";
    for (const { key, select } of selects) select.value = state[key] ?? "";
  }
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
    const { test, group } = currentState();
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
    const keys = Object.values(KEYS2).map(
      ({ label, does }) => element("span", "", element("kbd", "box", label), ` ${does}`)
    );
    return element("footer", "row quiet", keys);
  }

  // index.ts
  var top = heading();
  var main = element("main", { tabindex: "-1" });
  var list;
  function listView(state, shown) {
    const view = viewOf(state);
    if (view === "run") return runView();
    if (view === "changes" && shown.groups.length > 0) return changesView(shown.groups, state);
    if (view === "tests" && shown.tests.length > 0) return testsView(shown.tests, state);
    if (linkTo(NO_FILTERS) === linkTo({})) return element("p", "empty quiet", `There are no ${view}.`);
    const way = shown.tests.length > 0 ? element("a", { href: linkTo({ view: "tests" }) }, "Show the tests that do") : element("a", { href: linkTo(NO_FILTERS) }, "Clear the filters");
    return element("p", "empty quiet", `No ${view} match. `, way);
  }
  function render() {
    const state = currentState();
    const shown = applyFilters(state);
    const link = linkTo({ test: void 0 });
    const hadFocus = main.contains(document.activeElement);
    updateToolbar(state, shown);
    if (list?.view.isConnected) Object.assign(list, { scroll: scrollY, focus: document.activeElement });
    if (state.test === void 0 && list?.link === link) {
      main.replaceChildren(list.view);
      if (list.focus instanceof HTMLElement) list.focus.focus({ preventScroll: true });
      scrollTo(0, list.scroll);
      return;
    }
    const view = state.test === void 0 ? listView(state, shown) : testView(state.test);
    if (state.test === void 0) list = { link, view, scroll: 0, focus: null };
    main.replaceChildren(view);
    scrollTo(0, Math.min(scrollY, top.offsetHeight));
    if (state.group) view.querySelector(".index [aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (hadFocus) main.focus({ preventScroll: true });
  }
  history.scrollRestoration = "manual";
  document.body.append(top, toolbar, main, keyHelp(), toast);
  addEventListener("hashchange", render);
  listenForKeys();
  render();
})();
