export const id = 869;
export const ids = [869];
export const modules = {

/***/ 56869:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   A: () => (__WEBPACK_DEFAULT_EXPORT__)
/* harmony export */ });
// tsconfig.json bundles this in place of unzip-stream, which @actions/artifact imports. That package unpacks any
// amount, so downloads are left zipped; and it needs `buffers`, which states no licence and so cannot be shipped.
/* harmony default export */ const __WEBPACK_DEFAULT_EXPORT__ = ({
    Extract() {
        throw new Error('Artifacts must be downloaded with skipDecompress.');
    }
});


/***/ })

};
