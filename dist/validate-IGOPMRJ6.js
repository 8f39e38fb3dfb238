import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{oneOf,parseJson,validate}from"./chunk-X342H4S3.js";import"./chunk-WOQVSACQ.js";import"./chunk-7MCK5CV7.js";export{oneOf,parseJson,validate};
