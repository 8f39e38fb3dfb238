import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{INPUT_ALIASES,configuredDefaults,inputsOf,namesOf,parseInputs,requireOptions}from"./chunk-IV32XDLD.js";import"./chunk-NX6CKWAZ.js";import"./chunk-7BXFKVOU.js";import"./chunk-2YKNZ5D4.js";
import"./chunk-XVP423VC.js";import"./chunk-NCJAKOMQ.js";import"./chunk-YVAM6LM3.js";import"./chunk-S4A23R7N.js";import"./chunk-X342H4S3.js";import"./chunk-WOQVSACQ.js";
import"./chunk-7MCK5CV7.js";export{INPUT_ALIASES,configuredDefaults,inputsOf,namesOf,parseInputs,requireOptions};
