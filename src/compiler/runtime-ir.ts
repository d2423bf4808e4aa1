/** The module from which an instrumented program imports the sandbox's services. */
export const HOST_MODULE = 'paretoscope';

const hostImport = (name: string): string =>
  `"wasm-import-module"="${HOST_MODULE}" "wasm-import-name"="${name}"`;

/** Appended to every instrumented file. Inlining turns each probe into a few loads and stores. */
export const PROBES = `
@__ps_site = external global ptr
@__ps_block = external global i32
@__ps_fuel = external global i32
declare ptr @__ps_open_context(ptr, i32) ${hostImport('openContext')}
declare void @__ps_out_of_steps() cold noreturn ${hostImport('outOfSteps')}

define internal ptr @__ps_enter(ptr %site, i32 %tag) alwaysinline {
  %last = load i32, ptr %site
  %same = icmp eq i32 %last, %tag
  br i1 %same, label %known, label %new
known:
  %at = getelementptr i8, ptr %site, i32 4
  %record = load ptr, ptr %at
  ret ptr %record
new:
  %opened = call ptr @__ps_open_context(ptr %site, i32 %tag)
  ret ptr %opened
}

define internal void @__ps_step() alwaysinline {
  %fuel = load i32, ptr @__ps_fuel
  %left = sub i32 %fuel, 1
  store i32 %left, ptr @__ps_fuel
  %empty = icmp eq i32 %left, 0
  br i1 %empty, label %stop, label %go
stop:
  call void @__ps_out_of_steps()
  unreachable
go:
  ret void
}

define internal void @__ps_add(ptr %record, i32 %offset, i32 %amount) alwaysinline {
  %at = getelementptr inbounds nuw i8, ptr %record, i32 %offset
  %old = load i64, ptr %at
  %wide = zext i32 %amount to i64
  %new = add i64 %old, %wide
  store i64 %new, ptr %at
  ret void
}

define internal void @__ps_raise(ptr %record, i32 %offset, i32 %value) alwaysinline {
  %at = getelementptr inbounds nuw i8, ptr %record, i32 %offset
  %old = load i32, ptr %at
  %higher = icmp ugt i32 %value, %old
  %new = select i1 %higher, i32 %value, i32 %old
  store i32 %new, ptr %at
  ret void
}

define internal void @__ps_widen(ptr %record, i32 %offset, i32 %low, i32 %high) alwaysinline {
  %complement = xor i32 %low, -1
  call void @__ps_raise(ptr %record, i32 %offset, i32 %complement)
  %second = add i32 %offset, 4
  call void @__ps_raise(ptr %record, i32 %second, i32 %high)
  ret void
}

define internal void @__ps_access(ptr %record, i32 %offset, ptr %pointer) alwaysinline {
  %address = ptrtoint ptr %pointer to i32
  call void @__ps_widen(ptr %record, i32 %offset, i32 %address, i32 %address)
  ret void
}

define internal void @__ps_span(ptr %record, i32 %offset, ptr %pointer, i32 %length) alwaysinline {
  %empty = icmp eq i32 %length, 0
  br i1 %empty, label %done, label %note
note:
  %first = ptrtoint ptr %pointer to i32
  %end = add i32 %first, %length
  %last = sub i32 %end, 1
  call void @__ps_widen(ptr %record, i32 %offset, i32 %first, i32 %last)
  br label %done
done:
  ret void
}

define internal void @__ps_value(ptr %record, i32 %offset, i32 %value) alwaysinline {
  %biased = xor i32 %value, -2147483648
  call void @__ps_widen(ptr %record, i32 %offset, i32 %biased, i32 %biased)
  ret void
}

; Settles the loop's previous entry, so that iterations cost nothing extra.
define internal void @__ps_loop(ptr %record, i32 %offset, i32 %header) alwaysinline {
  %countAt = getelementptr inbounds nuw i8, ptr %record, i32 %header
  %markAt = getelementptr inbounds nuw i8, ptr %record, i32 %offset
  %count = load i64, ptr %countAt
  %mark = load i64, ptr %markAt
  store i64 %count, ptr %markAt
  %wide = sub i64 %count, %mark
  %runs = trunc i64 %wide to i32
  %ran = icmp ne i32 %runs, 0
  %entered = zext i1 %ran to i32
  call void @__ps_add(ptr %markAt, i32 8, i32 %entered)
  call void @__ps_raise(ptr %markAt, i32 16, i32 %runs)
  ret void
}

define internal void @__ps_call(ptr %record, i32 %offset) alwaysinline {
  %site = getelementptr inbounds nuw i8, ptr %record, i32 %offset
  store ptr %site, ptr @__ps_site
  ret void
}
`;

/** The symbols whose addresses the sandbox reads. */
export const RUNTIME_EXPORTS = ['__ps_block', '__ps_fuel', '__stack_pointer'];

/** Linked once: the probes' state, and a heap that reports its limit instead of returning null. */
export const RUNTIME = `
target triple = "wasm32-unknown-wasip1"
@__ps_first_site = global i64 0
@__ps_site = global ptr @__ps_first_site
@__ps_block = global i32 -1
@__ps_fuel = global i32 1
declare ptr @__real_sbrk(i32)
declare void @__ps_out_of_memory() ${hostImport('outOfMemory')}

define ptr @__wrap_sbrk(i32 %bytes) {
  %old = call ptr @__real_sbrk(i32 %bytes)
  %failed = icmp eq ptr %old, inttoptr (i32 -1 to ptr)
  br i1 %failed, label %stop, label %done
stop:
  call void @__ps_out_of_memory()
  br label %done
done:
  ret ptr %old
}
`;
