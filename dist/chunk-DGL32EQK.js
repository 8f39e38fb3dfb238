import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var LOG_LEVELS=["debug","info","warning","error","critical"],ignore=()=>{},silentProgress={update:ignore,end:ignore},silentLogger={debug:ignore,info:ignore,warn:ignore,error:ignore,secret:ignore,progress:()=>silentProgress};export{LOG_LEVELS,silentProgress,silentLogger};
