!> Passes three steps of `weather` through the binding. The one argument is the body of the
!> namelist below. Every rank prints each status that is not OK, and at the end its lost steps.
program replay
  use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: real32
  use mpi_f08
  use msebudget
  use weather
  implicit none
  character(256) :: run = '', file = '', odd_socket = ''
  character(12) :: winds = '' !< B or C: analytic winds on that grid, or with `centred` their means.
  character(12) :: stale = '' !< The array whose halo is slightly off on rank 0, in step 1.
  integer :: patches(4, 0:3) = 0 !< For each rank its first and last longitude and row.
  integer :: halo = 1, victim = 0 !< A process to kill in the middle of step 1.
  logical :: model_e = .false., kij = .false., single = .false., centred = .false.
  logical :: compare = .false., undeclared_hpa = .false.
  namelist /case/ run, file, odd_socket, winds, stale, patches, halo, victim, model_e, &
    kij, single, centred, compare, undeclared_hpa
  type(msebudget_run) :: budget
  character(2000) :: text
  integer :: rank, i0, i1, j0, j1, step = -1, b, status
  real(dp) :: unit, nan
  logical :: polar_caps

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call get_command_argument(1, text)
  text = '&case '//trim(text)//' /'
  read (text, nml=case)
  call load_run(trim(file))
  i0 = patches(1, rank); i1 = patches(2, rank); j0 = patches(3, rank); j1 = patches(4, rank)
  nan = ieee_value(nan, ieee_quiet_nan)
  unit = merge(100, 1, model_e .or. undeclared_hpa)
  polar_caps = model_e .and. file == ''

  call open_run()
  do step = 0, 2
    call load_step(step)
    do b = 0, 4
      if (victim > 0 .and. step == 1 .and. b == 2) then
        write (text, '(a, i0, a)') 'kill -9 ', victim, '; sleep 1'
        call execute_command_line(trim(text))
      end if
      call snapshot(held('T', temperature()), held('qv', qv(:, :, :, b)), map(ps(:, :, :, b)/unit), &
                    held('u', wind('u')), held('v', wind('v')), held('omega', omega(:, :, :, b)))
    end do
    call budget%fluxes(step, map(hfls), map(hfss), map(rad), map(pr), status=status)
    call show()
  end do
  call budget%close(status)
  call show()
  print '(a, i0)', 'finished, lost ', budget%lost_steps()
  call MPI_Finalize()

contains

  subroutine open_run()
    call budget%set('columns', [i0, i1])
    call budget%set('rows', [j0, j1])
    call budget%set('halo', halo)
    call budget%set('fields', 'omega')
    call budget%set('fluxes', 'hfls hfss rad pr')
    call budget%set('rd', rd)
    call budget%set('cp', cp)
    call budget%set('lv', lv)
    call budget%set('gravity', g)
    call budget%set('land_fraction', map(land))
    call budget%set('kinetic_energy', .true.)
    call budget%set('compare', compare)
    if (odd_socket /= '' .and. mod(rank, 2) == 1) call budget%set('socket', odd_socket)
    if (kij) call budget%set('order', 'kij')
    if (single) call budget%set('precision', 32)
    if (polar_caps) call budget%set('poles', 'first')
    if (winds == 'B' .and. .not. centred) call budget%set('winds', 'B southeast')
    if (winds == 'C' .and. .not. centred) call budget%set('winds', 'C northwest')
    if (model_e) then
      call budget%set('theta', '1 hPa')
      call budget%set('pressure_units', 'hPa')
      call budget%set('omega_units', 'Pa/s')
      call budget%set('levels', 'bottom_first')
      call budget%open(run, lat, lon, ak(nz:0:-1)/100, bk(nz:0:-1), map(zs), 'noleap', start, dt, status)
    else
      call budget%open(run, lat, lon, ak, bk, map(zs), 'noleap', start, dt, status)
    end if
    call show()
  end subroutine open_run

  subroutine snapshot(t, qv, ps, u, v, omega)
    real(dp), intent(in) :: t(:, :, :), qv(:, :, :), ps(:, :), u(:, :, :), v(:, :, :), omega(:, :, :)
    if (single) then
      call budget%snapshot(step, b, real(t, real32), real(qv, real32), real(ps, real32), &
                           real(u, real32), real(v, real32), omega=real(omega, real32), status=status)
    else
      call budget%snapshot(step, b, t, qv, ps, u, v, omega=omega, status=status)
    end if
    call show()
  end subroutine snapshot

  function temperature() result(values)
    real(dp) :: values(nx, ny, nz)
    integer :: k
    values = t(:, :, :, b)
    do k = 1, merge(nz, 0, model_e)
      values(:, :, k) = values(:, :, k) &
                        /((ak(k - 1) + ak(k) + (bk(k - 1) + bk(k))*ps(:, :, 1, b))/200)**(rd/cp)
    end do
  end function temperature

  function wind(name) result(values)
    character, intent(in) :: name
    real(dp) :: values(nx, ny, nz), phase
    phase = merge(0.3_dp, 1.1_dp, name == 'u') + 0.02_dp*(step + b/4)
    if (winds == 'B') then
      values = analytic_wind(phase, 0.5_dp, -0.5_dp, centred)
      if (.not. centred) values(:, 1, :) = nan
    else if (winds == 'C' .and. name == 'u') then
      values = analytic_wind(phase, -0.5_dp, 0.0_dp, centred)
    else if (winds == 'C') then
      values = analytic_wind(phase, 0.0_dp, 0.5_dp, centred)
    else
      values = merge(u(:, :, :, b), v(:, :, :, b), name == 'u')
    end if
  end function wind

  !> This rank's part with its halo, and NaN where a model may hold anything.
  function cut(name, whole) result(part)
    character(*), intent(in) :: name
    real(dp), intent(in) :: whole(:, :, :)
    real(dp) :: part(i0 - halo:i1 + halo, j0 - halo:j1 + halo, size(whole, 3))
    integer :: i, j
    part = nan
    do j = max(1, j0 - halo), min(ny, j1 + halo)
      do i = i0 - halo, i1 + halo
        if (polar_caps .and. name /= 'u' .and. name /= 'v' .and. i /= 1 .and. (j == 1 .or. j == ny)) cycle
        part(i, j, :) = whole(modulo(i - 1, nx) + 1, j, :)
      end do
    end do
    if (name == stale .and. rank == 0 .and. step == 1) then
      part(i0 + 1, [j0 - 1, j1 + 1], 2) = part(i0 + 1, [j0 - 1, j1 + 1], 2) + 1e-6_dp
    end if
  end function cut

  function map(whole)
    real(dp), intent(in) :: whole(:, :, :)
    real(dp) :: map(i1 - i0 + 1 + 2*halo, j1 - j0 + 1 + 2*halo)
    map = reshape(cut('map', whole), shape(map))
  end function map

  function held(name, whole) result(part)
    character(*), intent(in) :: name
    real(dp), intent(in) :: whole(:, :, :)
    real(dp), allocatable :: part(:, :, :)
    part = cut(name, whole)
    if (model_e) part = part(:, :, nz:1:-1)
    if (kij) part = reshape(part, [nz, size(part, 1), size(part, 2)], order=[2, 3, 1])
  end function held

  subroutine show()
    if (status /= msebudget_ok) print '(a, i0, 2a)', 'status ', status, ': ', budget%message()
  end subroutine show

end program replay
