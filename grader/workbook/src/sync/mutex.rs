//! A mutex with the interface of [`std::sync::Mutex`].

use model::{Format, Primitive, Reply, Site};
use os::Lobby;
use std::cell::UnsafeCell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LockResult, PoisonError, TryLockError, TryLockResult};

/// Data that one thread at a time may use. It promises no order among the threads that wait.
pub struct Mutex<T: ?Sized> {
    /// Guards whether the mutex is held.
    held: Lobby<bool>,
    poisoned: AtomicBool,
    data: UnsafeCell<T>,
}

// SAFETY: `data` is only reached through a guard, and there is one guard at a time. The checker
// also runs a thread on made-up replies, but then never resumes the thread that holds the mutex.
unsafe impl<T: ?Sized + Send> Sync for Mutex<T> {}
impl<T: ?Sized> UnwindSafe for Mutex<T> {}
impl<T: ?Sized> RefUnwindSafe for Mutex<T> {}

/// Access to a mutex's data. Dropping it unlocks the mutex.
#[must_use = "the mutex is unlocked as soon as the guard is dropped"]
pub struct MutexGuard<'a, T: ?Sized> {
    pub(super) mutex: &'a Mutex<T>,
    /// Where it was locked, if that was in the model.
    modelled_at: Option<Site>,
    wrote: bool,
    /// A panic that began before the mutex was locked has left nothing half done in it.
    was_panicking: bool,
    not_send: PhantomData<*const ()>,
}

// SAFETY: a shared guard only gives out `&T`.
unsafe impl<T: ?Sized + Sync> Sync for MutexGuard<'_, T> {}

impl<T> Mutex<T> {
    /// An unlocked mutex.
    pub const fn new(data: T) -> Self {
        Mutex {
            held: Lobby::new(false),
            poisoned: AtomicBool::new(false),
            data: UnsafeCell::new(data),
        }
    }

    /// Gives up the mutex for its data.
    pub fn into_inner(self) -> LockResult<T> {
        poison_if(self.is_poisoned(), self.data.into_inner())
    }
}

fn poison_if<T>(is_poisoned: bool, value: T) -> LockResult<T> {
    if is_poisoned { Err(PoisonError::new(value)) } else { Ok(value) }
}

impl<T: ?Sized> Mutex<T> {
    /// Sleeps until the mutex is free, and locks it. Fails if a holder has panicked.
    #[track_caller]
    pub fn lock(&self) -> LockResult<MutexGuard<'_, T>> {
        self.lock_for("lock", Location::caller())
    }

    pub(super) fn lock_for(&self, name: &'static str, site: Site) -> LockResult<MutexGuard<'_, T>> {
        let modelled = self.modelled(Primitive::Lock, name, site);
        if modelled.is_none() {
            let mut held = self.held.enter();
            while std::mem::replace(&mut *held, true) {
                held = held.sleep(None);
            }
        }
        self.guard(modelled.map(|_| site))
    }

    /// Locks the mutex if it is free.
    #[track_caller]
    pub fn try_lock(&self) -> TryLockResult<MutexGuard<'_, T>> {
        let site = Location::caller();
        let modelled = self.modelled(Primitive::TryLock, "try_lock", site).map(|reply| reply.ok);
        match modelled.unwrap_or_else(|| !std::mem::replace(&mut *self.held.enter(), true)) {
            true => Ok(self.guard(modelled.map(|_| site))?),
            false => Err(TryLockError::WouldBlock),
        }
    }

    /// Whether a thread has panicked while holding it.
    pub fn is_poisoned(&self) -> bool {
        self.poisoned.load(Relaxed)
    }

    /// Forgets that a holder has panicked.
    pub fn clear_poison(&self) {
        self.poisoned.store(false, Relaxed);
    }

    /// The data, to a caller who shares the mutex with nobody.
    pub fn get_mut(&mut self) -> LockResult<&mut T> {
        poison_if(self.is_poisoned(), self.data.get_mut())
    }

    fn modelled(&self, primitive: Primitive, name: &'static str, site: Site) -> Option<Reply> {
        crate::modelled(&self.held, 0, Format::Unsigned(64), primitive, name, site)
    }

    fn guard(&self, modelled_at: Option<Site>) -> LockResult<MutexGuard<'_, T>> {
        poison_if(
            self.is_poisoned(),
            MutexGuard {
                mutex: self,
                modelled_at,
                wrote: false,
                was_panicking: std::thread::panicking(),
                not_send: PhantomData,
            },
        )
    }
}

impl<T: ?Sized> Drop for MutexGuard<'_, T> {
    fn drop(&mut self) {
        if let Some(site) = self.modelled_at {
            if self.wrote {
                model::contents::publishes(self.mutex.data.get(), &**self);
            }
            self.mutex.modelled(Primitive::Unlock { wrote: self.wrote }, "unlock", site);
            return;
        }
        self.mutex.poisoned.fetch_or(!self.was_panicking && std::thread::panicking(), Relaxed);
        let mut held = self.mutex.held.enter();
        *held = false;
        held.wake_one();
    }
}

impl<T: ?Sized> Deref for MutexGuard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        // SAFETY: this guard is the mutex's only one.
        unsafe { &*self.mutex.data.get() }
    }
}

impl<T: ?Sized> DerefMut for MutexGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        if !self.wrote {
            model::contents::will_write(&**self);
            self.wrote = true;
        }
        // SAFETY: this guard is the mutex's only one, and is borrowed exclusively.
        unsafe { &mut *self.mutex.data.get() }
    }
}

impl<T: Default> Default for Mutex<T> {
    fn default() -> Self {
        Mutex::new(T::default())
    }
}

impl<T> From<T> for Mutex<T> {
    fn from(data: T) -> Self {
        Mutex::new(data)
    }
}

impl<T: ?Sized> fmt::Debug for Mutex<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mutex").finish_non_exhaustive()
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for MutexGuard<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl<T: ?Sized + fmt::Display> fmt::Display for MutexGuard<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
