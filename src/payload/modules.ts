import { appModule } from './modules/app.ts';
import { deltashipModule } from './modules/deltaship.ts';
import { dockerModule } from './modules/docker.ts';
import { dockerComposeModule } from './modules/docker-compose.ts';
import type { ModuleName, UpdateModule } from './update-module.ts';

/** Every update module that deltaship builds for, by its name. */
export const MODULES: Record<ModuleName, UpdateModule> = {
  app: appModule,
  'docker-compose': dockerComposeModule,
  docker: dockerModule,
  deltaship: deltashipModule,
};

/** Finds an update module by a name that was read from an artifact. */
export function findModule(name: string | null): UpdateModule | undefined {
  return Object.values(MODULES).find((module) => module.name === name);
}
