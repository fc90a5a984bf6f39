!> Measures how long the binding blocks a host of ModelE3's size, beside one plain copy of the
!> same arrays in the same run. It needs a running sidecar.
!>
!>   msebudget-blocked [STEPS [MILLISECONDS]]
!>
!> The host sleeps for MILLISECONDS in place of each scheme, and before the next step.
program blocked
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use msebudget
  implicit none
  interface
    integer(c_int) function usleep(microseconds) bind(c)
      import
      integer(c_int), value :: microseconds
    end function usleep
  end interface
  integer, parameter :: nx = 144, ny = 90, nz = 110, warm_up = 4
  integer, parameter :: t = 1, qv = 2, qi = 3, u = 4, v = 5
  real(dp), allocatable :: state(:, :, :, :), ps(:, :), zero(:, :), in_calls(:), in_copies(:)
  real(dp), allocatable, volatile :: copy(:, :, :, :)
  type(msebudget_run) :: budget
  character(40) :: id
  integer :: steps, pause_ms, step, boundary, needed, n, status
  real(dp) :: began

  steps = argument(1, 24)
  pause_ms = argument(2, 200)
  allocate (state(nx, ny, nz, 5), copy(nx, ny, nz, 5), ps(nx, ny), zero(nx, ny))
  allocate (in_calls(-warm_up:steps - 1), in_copies(-warm_up:steps - 1), source=0.0_dp)
  call random_number(state)
  state(:, :, :, t) = 250 + state(:, :, :, t)
  state(:, :, :, qv:qi) = 1e-4_dp*state(:, :, :, qv:qi)
  ps = 1e5_dp
  zero = 0

  write (id, '(a, i0)') 'blocked-', int(1000*now(), int64)
  call budget%set('fields', 'qi')
  call budget%set('fluxes', 'hfls hfss rad')
  call budget%open(id, [(2.0_dp*n - 91, n=1, ny)], [(2.5_dp*n - 1.25_dp, n=1, nx)], &
                   [(0.0_dp, n=0, nz)], [(real(n, dp)/nz, n=0, nz)], zero, &
                   'noleap', '2000-01-01', 1800, status)
  call check()
  do step = -warm_up, steps - 1
    do boundary = 0, 4
      needed = merge(v, qi, boundary >= 3)
      call rest()
      began = now()
      call plain_copy(state, copy, nx*ny*nz*needed)
      in_copies(step) = in_copies(step) + now() - began

      call rest()
      began = now()
      call budget%snapshot(step + warm_up, boundary, state(:, :, :, t), state(:, :, :, qv), ps, &
                           state(:, :, :, u), state(:, :, :, v), state(:, :, :, qi), status=status)
      call check()
      if (boundary == 4) call budget%fluxes(step + warm_up, zero, zero, zero, status=status)
      in_calls(step) = in_calls(step) + now() - began
      call check()
    end do
  end do
  call budget%close(status)
  call check()

  print '(a, i0, a)', '144 x 90 x 110, five boundaries, ', steps, ' steps      median      mean'
  print '(a, 2f10.2)', 'blocked, ms a step                       ', 1000*middles(in_calls(0:))
  print '(a, 2f10.2)', 'one plain copy, ms a step                ', 1000*middles(in_copies(0:))
  print '(a, 2f10.2)', 'ratio                                    ', &
    middles(in_calls(0:))/middles(in_copies(0:))

contains

  subroutine plain_copy(from, to, count)
    integer, intent(in) :: count
    real(dp), intent(in) :: from(count)
    real(dp), intent(out) :: to(count)
    to = from
  end subroutine plain_copy

  subroutine rest()
    integer(c_int) :: ignored
    ignored = usleep(int(500*pause_ms, c_int))
  end subroutine rest

  subroutine check()
    if (status == msebudget_ok) return
    print '(a)', budget%message()
    stop 1
  end subroutine check

  integer function argument(position, default)
    integer, intent(in) :: position, default
    character(20) :: text
    integer :: error
    argument = default
    if (command_argument_count() < position) return
    call get_command_argument(position, text)
    read (text, *, iostat=error) argument
    if (error /= 0 .or. argument < 1) stop 'usage: msebudget-blocked [STEPS [MILLISECONDS]]'
  end function argument

  real(dp) function now()
    integer(int64) :: ticks, rate
    call system_clock(ticks, rate)
    now = real(ticks, dp)/real(rate, dp)
  end function now

  !> The median and the mean.
  function middles(values)
    real(dp), intent(in) :: values(:)
    real(dp) :: middles(2)
    integer :: k
    middles(1) = minval(values, [(2*count(values <= values(k)) >= size(values), k=1, size(values))])
    middles(2) = sum(values)/size(values)
  end function middles

end program blocked
