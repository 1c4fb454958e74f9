//! Getting, reading and freeing large tables quickly.

use crate::run::{Limits, Stop};

/// Frees `tables` of these `bytes` on another thread if they are large and the run has been stopped,
/// so that its answer need not wait.
pub fn discard(bytes: usize, tables: impl Send + 'static, limits: &Limits) {
    if bytes >= 64 << 20 && limits.check().is_err() {
        // If there is no thread to spare, they are freed here.
        drop(std::thread::Builder::new().spawn(move || drop(tables)));
    }
}

/// Asks for an item to be brought into the cache, so that many misses overlap. Any `index` will do.
#[inline(always)]
pub fn prefetch<T: Copy>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and never faults, and every x86-64 has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box((address, items.get(index).copied()));
}

pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Stop> {
    let cause = "the system has no more memory for the search (see --memory)";
    (items.try_reserve_exact(more)).map_err(|_| Stop::Limit(cause.into()))?;
    prefer_huge_pages(items.as_ptr().cast(), items.capacity() * size_of::<T>());
    Ok(())
}

/// Huge pages make a big table quicker to probe, and many times quicker to free.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn prefer_huge_pages(start: *const u8, bytes: usize) {
    #[cfg(target_os = "linux")]
    if bytes >= 4 << 20 {
        // Whole pages, since advice on part of a mapping splits it, and then growing has to copy.
        let lead = start.addr() % 4096;
        let start = start.wrapping_sub(lead).cast_mut().cast();
        // SAFETY: this advice changes neither the contents of memory nor the right to use it.
        unsafe { libc::madvise(start, lead + bytes, libc::MADV_HUGEPAGE) };
    }
}
