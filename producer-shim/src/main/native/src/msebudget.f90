!> Hands a model's arrays to the msebudget sidecar. docs/native-api.md is the reference.
!>
!> The arrays of one call are all real32 or all real64, and may be sections. No call stops the
!> program or changes an array. A call without `status` writes what went wrong to standard error.
module msebudget
  use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_int64_t, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64, real32, real64
  use msebudget_c
  implicit none
  private

  integer, parameter, public :: msebudget_ok = 0
  !> The sidecar is slow or gone, and the host went on without it.
  integer, parameter, public :: msebudget_away = 1
  !> The same, after waiting for timeout_ms.
  integer, parameter, public :: msebudget_timed_out = 2
  !> An option, an array or the order of the calls is wrong.
  integer, parameter, public :: msebudget_bad_input = 3
  !> Memory, permissions, or delivery by the sidecar.
  integer, parameter, public :: msebudget_failed = 4

  !> One rank's part of a run. After close, the variable may be set and opened anew.
  type, public :: msebudget_run
    private
    type(c_ptr) :: handle = c_null_ptr
    character(:), allocatable :: closing_message, last_written
    integer :: lost_at_close = 0
  contains
    procedure, private :: set_scalar, set_whole_numbers, set_list32, set_list64, set_map32, set_map64
    procedure, private :: open32, open64, snapshot32, snapshot64, fluxes32, fluxes64
    !> Sets an option before open, which reports any error in it.
    generic :: set => set_scalar, set_whole_numbers, set_list32, set_list64, set_map32, set_map64
    generic :: open => open32, open64
    generic :: snapshot => snapshot32, snapshot64
    generic :: fluxes => fluxes32, fluxes64
    procedure :: close => close_run
    procedure :: message
    procedure :: lost_steps
  end type msebudget_run

contains

  subroutine create(self)
    class(msebudget_run), intent(inout) :: self
    if (.not. c_associated(self%handle)) self%handle = c_create()
  end subroutine create

  subroutine set_text(self, name, text)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name, text
    integer(c_int) :: repeated_by_open
    call create(self)
    repeated_by_open = c_set(self%handle, c_text(name), c_text(text))
  end subroutine set_text

  subroutine set_integers(self, name, values)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(in) :: values(:)
    character(21*size(values) + 1) :: text
    write (text, '(*(i0, :, 1x))') values
    call set_text(self, name, text)
  end subroutine set_integers

  subroutine set_reals(self, list)
    class(msebudget_run), intent(inout) :: self
    type(array_list), intent(in), target :: list
    integer(c_int) :: repeated_by_open
    call create(self)
    repeated_by_open = c_set_array(self%handle, list%arrays(1))
  end subroutine set_reals

  subroutine set_scalar(self, name, value)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in), target :: value
    type(array_list), target :: list
    select type (value)
    type is (character(*))
      call set_text(self, name, value)
    type is (logical)
      call set_text(self, name, merge('yes', 'no ', value))
    type is (integer(int32))
      call set_integers(self, name, [int(value, int64)])
    type is (integer(int64))
      call set_integers(self, name, [value])
    class default
      call list%add(name, value)
      call set_reals(self, list)
    end select
  end subroutine set_scalar

  subroutine set_whole_numbers(self, name, values)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: values(:)
    call set_integers(self, name, int(values, int64))
  end subroutine set_whole_numbers

  subroutine set_list32(self, name, values)
    integer, parameter :: wp = real32
    include 'kinds/set_list.inc'
  end subroutine set_list32

  subroutine set_list64(self, name, values)
    integer, parameter :: wp = real64
    include 'kinds/set_list.inc'
  end subroutine set_list64

  subroutine set_map32(self, name, values)
    integer, parameter :: wp = real32
    include 'kinds/set_map.inc'
  end subroutine set_map32

  subroutine set_map64(self, name, values)
    integer, parameter :: wp = real64
    include 'kinds/set_map.inc'
  end subroutine set_map64

  !> Gives the status to the caller, or else writes its message unless that was the last written.
  subroutine conclude(self, outcome, status)
    class(msebudget_run), intent(inout) :: self
    integer(c_int), intent(in) :: outcome
    integer, intent(out), optional :: status
    integer :: ignored
    if (present(status)) then
      status = outcome
    else if (outcome /= msebudget_ok) then
      if (allocated(self%last_written)) then
        if (self%last_written == self%message()) return
      end if
      self%last_written = self%message()
      write (error_unit, '(2a)', iostat=ignored) 'msebudget: ', self%last_written
    end if
  end subroutine conclude

  !> Opens the run. lat and lon are the whole grid's, in degrees; zs, in m, is this rank's.
  subroutine open32(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
    integer, parameter :: wp = real32
    include 'kinds/open.inc'
  end subroutine open32

  subroutine open64(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
    integer, parameter :: wp = real64
    include 'kinds/open.inc'
  end subroutine open64

  !> Hands over the state at the start of a step (boundary 0) or after its n-th scheme. Steps count
  !> from 0. Arrays that the boundary does not need are not read.
  subroutine snapshot32(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status)
    integer, parameter :: wp = real32
    include 'kinds/snapshot.inc'
  end subroutine snapshot32

  subroutine snapshot64(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status)
    integer, parameter :: wp = real64
    include 'kinds/snapshot.inc'
  end subroutine snapshot64

  !> Hands over the fluxes of a step. Every step needs this call, even with no arrays. In real32
  !> it needs hfls, by which the compiler tells the two kinds apart.
  subroutine fluxes32(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, status)
    integer, parameter :: wp = real32
    include 'kinds/fluxes.inc'
    call list%add('hfls', hfls)
    call send_fluxes(self, step, list, status)
  end subroutine fluxes32

  subroutine fluxes64(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, status)
    integer, parameter :: wp = real64
    optional :: hfls
    include 'kinds/fluxes.inc'
    if (present(hfls)) call list%add('hfls', hfls)
    call send_fluxes(self, step, list, status)
  end subroutine fluxes64

  subroutine send_fluxes(self, step, list, status)
    class(msebudget_run), intent(inout) :: self
    integer, intent(in) :: step
    type(array_list), intent(in), target :: list
    integer, intent(out), optional :: status
    call create(self)
    call conclude(self, c_fluxes(self%handle, int(step, c_int64_t), list%arrays, list%count), status)
  end subroutine send_fluxes

  !> Waits for the sidecar to take what is left, and ends the run for this rank.
  subroutine close_run(self, status)
    class(msebudget_run), intent(inout) :: self
    integer, intent(out), optional :: status
    integer :: ignored
    call create(self)
    call conclude(self, c_close(self%handle), status)
    self%closing_message = self%message()
    self%lost_at_close = self%lost_steps()
    call c_free(self%handle)
    self%handle = c_null_ptr
    if (self%lost_at_close > 0 .and. .not. present(status)) then
      write (error_unit, '(a, i0)', iostat=ignored) 'msebudget: steps lost: ', self%lost_at_close
    end if
  end subroutine close_run

  !> The cause of the last call's status, or ''.
  function message(self)
    class(msebudget_run), intent(in) :: self
    character(:), allocatable :: message
    if (c_associated(self%handle)) then
      message = fortran_text(c_message(self%handle))
    else if (allocated(self%closing_message)) then
      message = self%closing_message
    else
      message = ''
    end if
  end function message

  !> The number of steps that the sidecar did not take in full.
  integer function lost_steps(self)
    class(msebudget_run), intent(in) :: self
    lost_steps = self%lost_at_close
    if (c_associated(self%handle)) lost_steps = int(c_lost_steps(self%handle))
  end function lost_steps

end module msebudget
