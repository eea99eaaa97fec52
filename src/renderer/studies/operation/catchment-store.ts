import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import {
  calibrationSettings,
  calibrationStudy,
  verificationSettings,
  verificationStudy,
} from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProjectRef } from '../../ui/stores/project-ref.ts';

export const useCatchments = defineStore('catchments', () => {
  const flow = useProjectRef<string>();
  /** The flow whose panels are in view. */
  const shownFlow = shallowRef<string>();
  const { settings: calibrating } = useRemembered(calibrationSettings, () => calibrationSettings.schema.parse({}));
  const { settings: verifying } = useRemembered(verificationSettings, () => verificationSettings.schema.parse({}));
  const ofShownFlow = (): string[] | undefined => (shownFlow.value === undefined ? undefined : [shownFlow.value]);
  const { result: calibration } = useSavedResult(calibrationStudy, ofShownFlow);
  const { result: verification } = useSavedResult(verificationStudy, ofShownFlow);
  const [calibrationJob, verificationJob] = [useJob(), useJob()];

  async function calibrate(name: string): Promise<void> {
    await calibrationJob.run((options) =>
      api.call('dispatch.calibrate', { ...calibrating.value, flow: name }, options),
    );
  }

  async function verify(name: string): Promise<void> {
    await verificationJob.run((options) => api.call('dispatch.verify', { ...verifying.value, flow: name }, options));
  }

  return {
    ...{ flow, shownFlow, calibrating, verifying, calibration, verification },
    ...{ calibrationJob, verificationJob, calibrate, verify },
  };
});
