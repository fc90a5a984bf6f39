!> The mock sidecar takes only arrays that hold 1, 2, 3, ..., so a wrong address or stride shows.
program module_test
  use, intrinsic :: ieee_exceptions, only: ieee_all, ieee_get_flag, ieee_set_flag
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use msebudget
  implicit none
  interface
    subroutine mock_start(behaviour) bind(c)
      import
      integer(c_int), value :: behaviour
    end subroutine mock_start
  end interface
  type :: cell
    real(real32) :: other = -1
    real(real64) :: t = -1
  end type cell
  type(msebudget_run), save :: budget
  type(cell) :: cells(4, 3, 2)
  real(real64) :: dense(4, 3, 2), padded(-1:6, 0:4, 2), axis(5)
  real(real32) :: tracers(3, 4, 3, 2), map(4, 3)
  real(real32), allocatable, save :: never_allocated(:, :, :)
  integer :: whole(4, 3, 2), n, status
  logical :: raised(size(ieee_all))

  whole = reshape([(n, n=1, 24)], shape(whole))
  dense = whole
  cells%t = dense
  map = real(whole(:, :, 1), real32)
  axis = [1, -1, 2, -1, 3]
  padded = -1
  padded(1:4, 1:3, :) = dense
  tracers = -1
  tracers(2, :, :, 2:1:-1) = real(whole, real32)
  call mock_start(0)
  call ieee_set_flag(ieee_all, .false.)

  call budget%set('halo', [1, 2])
  call budget%set('kinetic_energy', .true.)
  call budget%set('timeout_ms', 30000)
  call budget%set('land_fraction', tracers(2, :, :, 2))
  call open_run()
  call expect(msebudget_ok, '')
  call budget%snapshot(0, 0, real(dense, real32), tracers(2, :, :, 2:1:-1), map, &
                       u=never_allocated, status=status)
  call expect(msebudget_ok, '')
  call budget%snapshot(0, 1, cells%t, padded(1:4, 1:3, :), dense(:, :, 1), u=abs(dense), status=status)
  call expect(msebudget_ok, '')
  call budget%fluxes(0, rad=cells(:, :, 1)%t, status=status)
  call expect(msebudget_ok, '')
  call budget%snapshot(1, 0, dense, dense(:, 2:1, :), dense(:, :, 1), status=status)
  call expect(msebudget_bad_input, "'qv' has no values")
  call budget%close(status)
  call expect(msebudget_ok, '')

  call budget%set('column_numbers', [(n, n=1, 5000)])
  call budget%open('id', 'noleap', '2000-01-01', 1800, status)
  call expect(msebudget_ok, '')
  call budget%species(0, 0, 'qv', padded(1:4, 1:3, 1), status)
  call budget%snapshot(0, 0, cells(:, :, 1)%t, dense(:, :, 1), axis(::2), block=1, status=status)
  call expect(msebudget_ok, '')
  call budget%tendencies(0, 'cloud  ', status=status)
  call expect(msebudget_bad_input, "no scheme 'cloud';")
  call budget%tendencies(0, 'dynamics', map, u=tracers(2, :, :, 2), status=status)
  call expect(msebudget_ok, '')
  call budget%flux(0, 'rad', 2*axis(::2), status)
  call budget%fluxes(0, status=status)
  call expect(msebudget_bad_input, 'rad')
  call budget%close(status)

  call open_run()
  call budget%snapshot(0, 0, dense, padded, dense(:, :, 1), status=status)
  call expect(msebudget_bad_input, 'qv')
  call budget%fluxes(1, map, status=status)
  call expect(msebudget_bad_input, 'hfls')
  call budget%close(status)
  if (budget%lost_steps() /= 2) error stop 'the refused steps were not counted'

  call ieee_get_flag(ieee_all, raised)
  if (any(raised)) error stop 'a floating-point flag was raised'

contains

  subroutine open_run()
    call budget%open('id', axis(::2), cells(:, 1, 1)%t, [1d0, 2d0], dense(:, 1, 1), &
                     padded(1:4, 1:3, 1), 'noleap', '2000-01-01', 1.0_real64, status)
  end subroutine open_run

  subroutine expect(expected, words)
    integer, intent(in) :: expected
    character(*), intent(in) :: words
    character(:), allocatable :: message
    message = budget%message()
    if (status == expected .and. index(message, words) > 0) return
    print *, 'status', status, 'with the message: ', message
    error stop
  end subroutine expect

end program module_test
