use checks::buffers::Buffer;
use checks::contract::prelude::*;
use ex23_bounded_buffer::BoundedBuffer;

const BUFFER: Buffer<BoundedBuffer> = Buffer {
    new: BoundedBuffer::new,
    put: |b, item| {
        b.put(item);
    },
    take: |b| b.take(),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("each_once_in_order", |cx| BUFFER.trial().check(cx, &[Visibility])),
            ("no_deadlock", |cx| BUFFER.no_deadlock(cx)),
            ("waiters_sleep", |cx| BUFFER.trial().check(cx, &[Sleep])),
            ("capacity", |cx| BUFFER.trial().check(cx, &[Progress, Overlap])),
            ("real_threads", |cx| BUFFER.on_hardware(cx, On::Threads)),
            ("real_processes", |cx| BUFFER.on_hardware(cx, On::Processes)),
        ],
    )
}
