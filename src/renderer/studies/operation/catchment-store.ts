import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { calibrationOptionsSchema, type CalibrationOptions } from '../../../core/inflows/catchments.ts';
import { verificationRequestSchema, type VerificationRequest } from '../../../core/studies/operation/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useDispatch } from './store.ts';

export const useCatchments = defineStore('catchments', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const flow = shallowRef<string>();
  const calibrating = shallowRef<CalibrationOptions>(calibrationOptionsSchema.parse({}));
  const verifying = shallowRef<VerificationRequest>(verificationRequestSchema.parse({}));
  const calibration = shallowRef<Output<'dispatch.calibrate'>>();
  const verification = shallowRef<Output<'dispatch.verify'> & { basis?: string }>();
  const [calibrationJob, verificationJob] = [useJob(), useJob()];
  watch(
    () => project.summary?.path,
    () => {
      [flow.value, calibration.value, verification.value] = [undefined, undefined, undefined];
      [calibrationJob.error, verificationJob.error] = [undefined, undefined];
      [calibrating.value, verifying.value] = [calibrationOptionsSchema.parse({}), verificationRequestSchema.parse({})];
    },
  );

  async function calibrate(name: string): Promise<void> {
    calibration.value = await calibrationJob.run((options) =>
      api.call('dispatch.calibrate', { ...calibrating.value, flow: name }, options),
    );
  }

  async function verify(name: string): Promise<void> {
    const basis = dispatch.record?.basis;
    const found = await verificationJob.run((options) =>
      api.call('dispatch.verify', { ...verifying.value, flow: name }, options),
    );
    verification.value = found && { ...found, basis };
  }

  return {
    flow,
    calibrating,
    verifying,
    calibration,
    verification,
    calibrationJob,
    verificationJob,
    calibrate,
    verify,
  };
});
