import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{MenderClient,abort,autoversion,cache,connect,deploy,deviceModule,diff,fetchRelease,getVersion,inspect,listDeployments,listDevices,listReleases,plan,publish,setVersion,ship,sign,status,tag,train,
upload,verify,verifyVersions,writeModuleImage,writeRootfsImage}from"./chunk-BHA3XX7H.js";import"./chunk-MWLIVBZP.js";import"./chunk-7BXFKVOU.js";import"./chunk-2YKNZ5D4.js";import"./chunk-XVP423VC.js";
import"./chunk-DGL32EQK.js";import"./chunk-NCJAKOMQ.js";import"./chunk-YVAM6LM3.js";import"./chunk-EYO7IBJQ.js";import"./chunk-S4A23R7N.js";import"./chunk-X342H4S3.js";
import{DeltashipError,IncompleteJobError}from"./chunk-WOQVSACQ.js";import"./chunk-7MCK5CV7.js";export{DeltashipError,IncompleteJobError,MenderClient,abort,autoversion,cache,connect,deploy,deviceModule,diff,fetchRelease,getVersion,inspect,listDeployments,listDevices,listReleases,plan,publish,setVersion,
ship,sign,status,tag,train,upload,verify,verifyVersions,writeModuleImage,writeRootfsImage};
