!> One batch job of a user's model, written against the release: job RUN FIRST_STEP LAST_STEP.
!> It has three tiles, and steps of six hours from 29 January.
program job
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use msebudget
  implicit none
  integer, parameter :: nx = 72, ny = 40, nz = 3
  type(msebudget_run) :: budget
  character(64) :: id, word
  integer :: first, last, step, b, n, status
  real(dp) :: time

  call get_command_argument(1, id)
  call get_command_argument(2, word)
  read (word, *) first
  call get_command_argument(3, word)
  read (word, *) last

  call budget%set('schemes', 'pbl=hfls+hfss rrtm=rad fv=core filter=dynamics')
  call budget%set('fluxes', 'hfls hfss rad')
  call budget%set('kinetic_energy', .true.)
  call budget%open(id, [(4.5_dp*n - 92.25_dp, n=1, ny)], [(5.0_dp*n, n=0, nx - 1)], &
                   [0.0_dp, 9e3_dp, 4e3_dp, 0.0_dp], [0.0_dp, 0.2_dp, 0.6_dp, 1.0_dp], &
                   300*(1 + map(0.0_dp)), 'noleap', '2001-01-29', 21600.0_dp, status)
  call check()
  do step = first, last
    do b = 0, 4
      time = 0.41_dp*step + 0.1_dp*b
      call budget%snapshot(step, b, 260 + 3*field(time), 1e-3_dp*(4 + field(time + 1)), &
                           96000 + 300*map(0.3_dp*(step + b/3)), 15*field(time + 2), &
                           8*field(time + 3), status=status)
      call check()
    end do
    call budget%fluxes(step, 80 + 40*map(time), 20*map(time + 1), 30*map(time + 2) - 100, status=status)
    call check()
  end do
  call budget%close(status)
  call check()

contains

  function map(phase)
    real(dp), intent(in) :: phase
    real(dp) :: map(nx, ny)
    integer :: i, j
    map = reshape([((sin(phase + 0.113_dp*j + 0.091_dp*i)*(1 - 0.003_dp*j), i=1, nx), j=1, ny)], [nx, ny])
  end function map

  function field(phase)
    real(dp), intent(in) :: phase
    real(dp) :: field(nx, ny, nz)
    integer :: k
    do k = 1, nz
      field(:, :, k) = map(phase + 0.7_dp*k)
    end do
  end function field

  subroutine check()
    if (status /= msebudget_ok) error stop budget%message()
  end subroutine check

end program job
