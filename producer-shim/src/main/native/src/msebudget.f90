!> Hands a model's arrays to the msebudget sidecar. docs/native-api.md is the reference.
!>
!> The arrays of one call are all real32 or all real64, and may be sections. No call stops the
!> program or changes an array. A call without `status` writes what went wrong to standard error.
module msebudget
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_int, c_loc, c_null_ptr, c_ptr, c_size_t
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
    procedure, private :: set_field32, set_field64, set_tiles32, set_tiles64
    procedure, private :: open_as_set, open_map32, open_map64, open_list32, open_list64
    procedure, private :: snapshot_map32, snapshot_map64, snapshot_list32, snapshot_list64
    procedure, private :: tendencies_map32, tendencies_map64, tendencies_list32, tendencies_list64
    procedure, private :: species_map32, species_map64, species_list32, species_list64
    procedure, private :: fluxes_map32, fluxes_map64, fluxes_list32, fluxes_list64
    procedure, private :: flux_map32, flux_map64, flux_list32, flux_list64
    !> Sets an option before open, which reports any error in it.
    generic :: set => set_scalar, set_whole_numbers, set_list32, set_list64, set_map32, set_map64, &
      set_field32, set_field64, set_tiles32, set_tiles64
    !> Opens the run. lat and lon are the whole grid's, in degrees; zs, in m, is this rank's.
    generic :: open => open_as_set, open_map32, open_map64, open_list32, open_list64
    !> Hands over the state at the start of a step (boundary 0) or after a scheme, given by its
    !> number or name. Steps count from 0. Arrays that the boundary does not need are not read.
    generic :: snapshot => snapshot_map32, snapshot_map64, snapshot_list32, snapshot_list64
    !> Hands over a scheme's tendencies, per second, in place of the state after it.
    generic :: tendencies => tendencies_map32, tendencies_map64, tendencies_list32, tendencies_list64
    !> Hands over one species of qi or ql, before the snapshot or tendencies that it belongs to.
    generic :: species => species_map32, species_map64, species_list32, species_list64
    !> Hands over one flux by its name, before the step's call of fluxes.
    generic :: flux => flux_map32, flux_map64, flux_list32, flux_list64
    !> Hands over the other fluxes of a step. Every step needs this call, even with no arrays.
    generic :: fluxes => fluxes_map32, fluxes_map64, fluxes_list32, fluxes_list64
    procedure :: close => close_run
    procedure :: message
    procedure :: lost_steps
  end type msebudget_run

  !> A run for a host that has no module of its own to keep one in. A run cannot be in COMMON.
  type(msebudget_run), public, save :: msebudget_global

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

  subroutine set_integer(self, name, value)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(in) :: value
    character(21) :: text
    write (text, '(i0)') value
    call set_text(self, name, text)
  end subroutine set_integer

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
      call set_integer(self, name, int(value, int64))
    type is (integer(int64))
      call set_integer(self, name, value)
    class default
      call list%add(name, value)
      call set_reals(self, list)
    end select
  end subroutine set_scalar

  subroutine set_whole_numbers(self, name, values)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: values(:)
    integer(c_int) :: repeated_by_open
    call create(self)
    repeated_by_open = c_set_integers(self%handle, c_text(name), int(values, c_int), &
                                      size(values, kind=c_size_t))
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

  subroutine set_field32(self, name, values)
    integer, parameter :: wp = real32
    include 'kinds/set_field.inc'
  end subroutine set_field32

  subroutine set_field64(self, name, values)
    integer, parameter :: wp = real64
    include 'kinds/set_field.inc'
  end subroutine set_field64

  !> A map in tiles, as zs(i, j, bi, bj), is the list of the tiles' columns.
  subroutine set_tiles32(self, name, values)
    integer, parameter :: wp = real32
    include 'kinds/set_tiles.inc'
  end subroutine set_tiles32

  subroutine set_tiles64(self, name, values)
    integer, parameter :: wp = real64
    include 'kinds/set_tiles.inc'
  end subroutine set_tiles64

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

  !> Opens a run whose grid, layers and zs have been set as options.
  subroutine open_as_set(self, run, calendar, start, step_seconds, status)
    class(msebudget_run), intent(inout) :: self
    character(*), intent(in) :: run, calendar, start
    class(*), intent(in) :: step_seconds
    integer, intent(out), optional :: status
    call self%set('index_base', '1')
    call self%set('run', run)
    call self%set('calendar', calendar)
    call self%set('start', start)
    call self%set('step_seconds', step_seconds)
    call conclude(self, c_open(self%handle), status)
  end subroutine open_as_set

  subroutine hand_over(self, what, step, boundary, list, status, block)
    class(msebudget_run), intent(inout) :: self
    integer(c_int), intent(in) :: what
    integer, intent(in) :: step
    class(*), intent(in) :: boundary
    type(array_list), intent(in), target :: list
    integer, intent(out), optional :: status
    integer, intent(in), optional :: block
    character(name_bytes, kind=c_char), target :: scheme
    type(c_call) :: place
    place = c_call(step, what, -1, c_null_ptr, 0, merge(1_c_int, 0_c_int, list%more))
    if (present(block)) place%block = int(block - 1, c_int)
    select type (boundary)
    type is (integer(int32))
      place%boundary = boundary
    type is (integer(int64))
      place%boundary = int(boundary, c_int)
    type is (character(*))
      scheme = c_text(boundary(:min(len(boundary), name_bytes - 1)))
      place%scheme = c_loc(scheme)
    end select
    call create(self)
    call conclude(self, c_hand_over(self%handle, place, list%arrays, list%count), status)
  end subroutine hand_over

  include 'kinds/procedures.inc'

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
