#!/usr/bin/env node
import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import"./chunk-7MCK5CV7.js";var package_default={name:"deltaship",version:"0.1.0",description:"Ship Docker Compose applications to Mender devices as small, proven deltas",keywords:["mender","ota","docker-compose","delta","vcdiff",
"github-action"],license:"MIT",type:"module",engines:{node:">=20.19"},bin:{deltaship:"dist/cli.js"},exports:{".":{types:"./dist/index.d.ts",default:"./dist/index.js"},"./device":"./device/deltaship","\
./package.json":"./package.json"},files:["dist","device","deltaship.schema.json"],scripts:{setup:"node scripts/setup.mjs",pretest:"npm run --silent setup",test:"vitest run --project unit","test:real":"\
vitest run --project real","test:long":"vitest run --project long","test:parsers":"PROPERTY_SCALE=${PROPERTY_SCALE:-50} vitest run --project unit --testTimeout 0 -t mutated",predemo:"npm run --silent \
setup",demo:"node examples/demo.ts",bundle:"node scripts/bundle.ts",prebench:"npm run --silent setup",bench:"node bench/main.ts",docs:"node scripts/generate-docs.ts",lint:"biome check --error-on-warni\
ngs && node scripts/check-layers.ts && knip",format:"biome check --write",typecheck:"tsc --noEmit"},allowScripts:{esbuild:!0,node:!0},devDependencies:{"@actions/cache":"^6.3.0","@actions/core":"^3.0.1",
"@actions/workflow-parser":"^0.3.61","@biomejs/biome":"^2.6.11","@octokit/rest":"^22.0.1","@sigstore/bundle":"^5.0.1","@sigstore/mock":"^0.13.0","@sigstore/protobuf-specs":"^0.5.2","@sigstore/sign":"^\
5.1.2","@sigstore/tuf":"^5.0.2","@sigstore/verify":"^4.1.5","@types/node":"^24.19.5","@types/semver":"^7.8.0",ajv:"^8.20.0","ajv-formats":"^3.0.1",assemblyscript:"^0.28.20",commander:"^14.0.3",esbuild:"\
^0.28.2","fast-check":"^5.0.1",fzstd:"^0.1.1",knip:"^6.56.0",node:"^24.21.0","p-limit":"^7.3.3",rolldown:"^1.5.1","rolldown-plugin-dts":"^0.31.0",semver:"^7.8.6","simple-git":"^4.3.0","tar-stream":"^3\
.3.0",typescript:"^7.1.2",undici:"^7.30.5",vitest:"^5.1.2","xz-decompress":"^0.2.3",yaml:"^2.9.1",zod:"^4.6.7"}};var argv=process.argv.slice(2);if(argv.length===1&&argv[0]==="--version")process.stdout.write(`${package_default.version}
`);else{(await import("node:module")).default.enableCompileCache?.();let{runCommandLine}=await import("./run-IV5MKD7C.js");process.exitCode=await runCommandLine(argv,package_default.version)}
