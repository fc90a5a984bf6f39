!> A stand-in for SPEEDY: its grid, its six boundaries and its pace, with a budget that closes.
!> It calls nothing that the last release lacks, so that it can be linked with either library.
!>
!>   small_model RUN STEPS
program small_model
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: wp => real64
  use msebudget
  implicit none

  interface
    integer(c_int) function usleep(microseconds) bind(c)
      import
      integer(c_int), value :: microseconds
    end function usleep
  end interface

  integer, parameter :: lons = 96, lats = 48, layers = 8, step_seconds = 2400
  !> SPEEDY takes about this long for a step.
  integer(c_int), parameter :: step_microseconds = 6500
  real(wp), parameter :: cp = 1002.88098_wp, lv = 2.5e6_wp, gravity = 9.80665_wp
  real(wp), save, dimension(lons, lats, layers) :: t, qv, u, v, noise
  real(wp), save, dimension(lons, lats) :: zs, ps, mass, hfls, hfss, rad, rain, drizzle
  type(msebudget_run) :: budget
  character(40) :: id, text
  integer :: steps, step, n, status

  call get_command_argument(1, id)
  call get_command_argument(2, text)
  read (text, *) steps
  call random_number(noise)
  zs = 1000*noise(:, :, 1)

  call budget%set('schemes', 'convection=physics cloud=physics radiation turbulence dynamics')
  call budget%set('fluxes', 'hfls hfss rad pr')
  call budget%open(trim(id), [(3.75_wp*n - 91.875_wp, n=1, lats)], [(3.75_wp*n, n=0, lons - 1)], &
                   [(0.0_wp, n=0, layers)], [(real(n, wp)/layers, n=0, layers)], zs, &
                   'noleap', '2000-01-01', step_seconds, status)
  call check()

  call dynamics()
  do step = 0, steps - 1
    mass = ps/(layers*gravity)
    call hand_over(0)
    call condense(4, rain)
    call hand_over(1)
    call condense(6, drizzle)
    call hand_over(2)
    rad = -80 - 40*noise(:, :, 2)
    t = t + spread(rad*step_seconds/(cp*mass*layers), 3, layers)
    call hand_over(3)
    hfls = 160*noise(:, :, 3)
    hfss = 40*noise(:, :, 5)
    qv(:, :, layers) = qv(:, :, layers) + hfls*step_seconds/(lv*mass)
    t(:, :, layers) = t(:, :, layers) + hfss*step_seconds/(cp*mass)
    call hand_over(4)
    call dynamics()
    call hand_over(5)
    call budget%fluxes(step, hfls, hfss, rad, rain + drizzle, status=status)
    call check()
  end do
  call budget%close(status)
  call check()

contains

  !> Gives every field new values, and takes the model's time without using a core.
  subroutine dynamics()
    integer(c_int) :: ignored

    call random_number(noise)
    t = 250 + noise
    qv = 2e-3_wp - 1e-4_wp*noise
    u = 20*noise
    v = 5 - 10*noise
    ps = 1e5_wp - 12*zs + 40*noise(:, :, 7)
    ignored = usleep(step_microseconds)
  end subroutine dynamics

  subroutine condense(k, precipitation)
    integer, intent(in) :: k
    real(wp), intent(out) :: precipitation(lons, lats)

    precipitation = 3e-5_wp*noise(:, :, k)
    qv(:, :, k) = qv(:, :, k) - precipitation*step_seconds/mass
    t(:, :, k) = t(:, :, k) + lv*precipitation*step_seconds/(cp*mass)
  end subroutine condense

  subroutine hand_over(boundary)
    integer, intent(in) :: boundary

    call budget%snapshot(step, boundary, t, qv, ps, u, v, status=status)
    call check()
  end subroutine hand_over

  subroutine check()
    if (status /= msebudget_ok) then
      print '(a)', budget%message()
      error stop 1
    end if
  end subroutine check
end program small_model
