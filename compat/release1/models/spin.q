E[] Spin.busy
