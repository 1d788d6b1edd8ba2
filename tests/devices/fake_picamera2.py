"""picamera2 as its source describes it, with the ways in which it catches a caller out."""

from types import SimpleNamespace

import cv2
import numpy as np


def fake_picamera2(scene, cameras=("/base/soc/imx708",), has_focus=True, is_busy=False):
    state = SimpleNamespace(is_loose=False, unreleased=0, config=None, is_open=False)

    def planes(size):
        """Rows are padded to a multiple of 128, as on a Pi 5, and the padding is not cleared."""
        padded = np.pad(cv2.resize(scene, size), ((0, 0), (0, -size[0] % 128), (0, 0)), constant_values=255)
        light, red, blue = cv2.split(cv2.cvtColor(padded, cv2.COLOR_BGR2YCrCb))
        return np.concatenate([light.ravel(), blue[::2, ::2].ravel(), red[::2, ::2].ravel()]).reshape(
            -1, light.shape[1]
        )

    class Request:
        def make_array(self, name):
            return planes(state.config[name]["size"])

        def release(self):
            state.unreleased -= 1

    class Picamera2:
        sensor_resolution = scene.shape[1::-1]
        global_camera_info = staticmethod(lambda: [{"Id": name, "Num": n} for n, name in enumerate(cameras)])

        def __init__(self, number=0):
            state.opened = cameras[number]
            if is_busy:
                raise RuntimeError("Camera __init__ sequence did not complete.")
            names = ["FrameDurationLimits", "AeExposureMode", *["AfMode", "AfRange"] * has_focus]
            self.camera_controls, self._jobs, state.is_open = dict.fromkeys(names), 0, True

        def create_still_configuration(self, **parts):
            return parts

        def configure(self, config):
            if config["lores"]["format"] != "YUV420":
                raise RuntimeError("lores stream must be YUV")
            if unknown := config["controls"].keys() - self.camera_controls.keys():
                raise RuntimeError(f"Control {unknown} is not advertised by libcamera")
            self.camera_config = state.config = config

        def start(self):
            pass

        def capture_request(self, wait=None):
            assert not (state.is_loose and wait in (None, True)), "it would wait for ever"
            if state.is_loose or state.unreleased >= self.camera_config["buffer_count"]:
                self._jobs += 1
                raise TimeoutError
            state.unreleased += 1
            return Request()

        def cancel_all_and_flush(self):
            self._jobs = 0

        def close(self):
            assert not self._jobs, "it would hang behind the job that timed out"
            state.is_open = False

    return SimpleNamespace(Picamera2=Picamera2), state
