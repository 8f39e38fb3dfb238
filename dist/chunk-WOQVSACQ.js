import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var DeltashipError=class extends Error{name="DeltashipError";code;hint;constructor(code,message,hint,options){super(message,options),this.code=code,this.hint=hint}},IncompleteJobError=class extends DeltashipError{result;constructor(cause,result){
super(cause.code,cause.message,cause.hint,{cause}),this.result=result}};function hasCode(error,...codes){return error instanceof DeltashipError&&codes.includes(error.code)}function messageOf(error){return error instanceof
Error?error.message:String(error)}function systemCode(error){return error instanceof Error&&"code"in error&&typeof error.code=="string"?error.code:void 0}function asDeltashipError(error){if(error instanceof
DeltashipError)return error;let options={cause:error};if(error instanceof Error&&error.name==="AbortError")return new DeltashipError("INTERRUPTED","The job was stopped.","Any deployment that it starte\
d stays open. It is safe to run it again.",options);if(error instanceof Error&&"syscall"in error){let code=systemCode(error);if(code==="ENOENT"&&"path"in error)return new DeltashipError("FILE_NOT_FOUN\
D",`${error.path} does not exist.`,"Check the path.",options);let hint2=code==="ENOSPC"||code==="EDQUOT"?"Free some disk space, or point --cache-dir and --output-dir at a larger disk.":"Check the path\
 and its permissions.";return new DeltashipError("FILE_SYSTEM",error.message,hint2,options)}let hint="Run again with --log-level debug, and report the output.";return new DeltashipError("INTERNAL",messageOf(
error),hint,options)}export{DeltashipError,IncompleteJobError,hasCode,messageOf,systemCode,asDeltashipError};
