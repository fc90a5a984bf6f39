!> Passes a snapshot file through the binding as a model without halos would: in shuffled chunks of
!> columns, or in bands of rows. The one argument is the body of the namelist below. Every rank
!> prints each status that is not OK, and at the end its lost steps.
program columns
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use mpi_f08
  use msebudget
  use netcdf
  implicit none
  character(256) :: run = '', file = '', schemes = '', start = '', odd_socket = ''
  character(32) :: fluxes(8) = ''
  character(32) :: options(2, 4) = '' !< More names and values to set.
  integer :: chunk = 0 !< The columns of a block; 0 for bands.
  integer :: seed = 1, steps(2) = [0, 2]
  integer :: victim = 0 !< A process that rank 1 kills in the middle of the last step.
  integer :: absent = -1 !< A rank that opens, and takes no step.
  logical :: mesh_file = .false., ki = .false., tendencies = .false.
  namelist /case/ run, file, schemes, start, odd_socket, fluxes, options, chunk, seed, steps, &
    victim, absent, mesh_file, ki, tendencies
  type(msebudget_run) :: budget
  character(2000) :: text
  integer :: rank, ranks, nc, nx, ny, nz, last, step, block, b, n, status
  integer, allocatable :: mine(:), own(:)
  real(dp), allocatable :: t(:, :, :), qv(:, :, :), u(:, :, :), v(:, :, :), ps(:, :, :), mass(:, :, :)
  real(dp), allocatable :: flux(:, :), omega(:, :, :)
  real(dp) :: dt
  logical :: mesh

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call get_command_argument(1, text)
  text = '&case '//trim(text)//' /'
  read (text, nml=case)
  call check(nf90_open(trim(file), nf90_nowrite, nc))
  mesh = nf90_inq_varid(nc, 'dp', n) == nf90_noerr
  nx = size(values('lon'))
  ny = merge(1, size(values('lat')), mesh)
  nz = length('lev')
  last = length('boundary') - 1
  call share_out()
  call open_run()
  call MPI_Barrier(MPI_COMM_WORLD) ! No rank of a model can finish before another has begun.

  do step = steps(1), merge(-1, steps(2), rank == absent)
    call load_step()
    do block = 1, (size(mine) + chunk - 1)/chunk
      own = mine((block - 1)*chunk + 1:min(block*chunk, size(mine)))
      do b = 0, last
        if (victim > 0 .and. rank == 1 .and. step == steps(2) .and. block == 1 .and. b == 2) then
          write (text, '(a, i0, a)') 'kill -9 ', victim, '; sleep 1'
          call execute_command_line(trim(text))
        end if
        call boundary()
        call show()
      end do
      do n = 1, count(fluxes /= '')
        if (ki .or. mesh) then
          call budget%flux(step, fluxes(n), flux(own, n), status, block)
        else
          call budget%flux(step, fluxes(n), reshape(flux(own, n), [nx, size(own)/nx]), status)
        end if
        call show()
      end do
      call budget%fluxes(step, status=status, block=block)
      call show()
    end do
  end do
  call budget%close(status)
  call show()
  print '(a, i0)', 'finished, lost ', budget%lost_steps()
  call MPI_Finalize()

contains

  subroutine share_out()
    integer :: order(nx*ny), other
    integer(int64) :: random
    order = [(n, n=1, nx*ny)]
    if (chunk == 0) then
      call budget%set('rows', [rank*ny/ranks + 1, (rank + 1)*ny/ranks])
      mine = order(rank*ny/ranks*nx + 1:(rank + 1)*ny/ranks*nx)
      chunk = size(mine)
      return
    end if
    random = seed
    do n = nx*ny, 2, -1
      random = mod(48271*random, 2147483647_int64)
      other = 1 + int(mod(random, int(n, int64)))
      order([n, other]) = [order(other), order(n)]
    end do
    mine = order(rank*nx*ny/ranks + 1:(rank + 1)*nx*ny/ranks)
    call budget%set('column_numbers', mine)
    call budget%set('block_sizes', chunk)
  end subroutine share_out

  subroutine open_run()
    call budget%set('schemes', schemes)
    write (text, '(*(a, 1x))') fluxes
    call budget%set('fluxes', text)
    call set_constant('rd', 'gas_constant_dry_air')
    call set_constant('cp', 'cp_dry_air')
    call set_constant('lv', 'latent_heat_vaporization')
    call set_constant('lf', 'latent_heat_fusion')
    call set_constant('gravity', 'gravity')
    call set_constant('radius', 'planet_radius')
    call check(nf90_get_att(nc, nf90_global, 'time_step_seconds', dt))
    if (mesh_file) then
      call budget%set('mesh', file)
    else
      call budget%set('lat', values('lat'))
      call budget%set('lon', values('lon'))
    end if
    if (mesh .and. .not. mesh_file) then
      call budget%set('grid', 'mesh')
      call budget%set('lat_bnds', reshape(values('lat_bnds'), [4, nx]))
      call budget%set('lon_bnds', reshape(values('lon_bnds'), [4, nx]))
      call budget%set('area', values('area'))
    end if
    if (mesh) then
      call budget%set('layers', nz)
      call budget%set('ptop', 0)
    else
      call budget%set('ak', values('ak'))
      call budget%set('bk', values('bk'))
    end if
    call set_map('zs', values('zs'))
    if (nf90_inq_varid(nc, 'sftlf', n) == nf90_noerr) call set_map('land_fraction', values('sftlf'))
    if (nf90_inq_varid(nc, 'omega', n) == nf90_noerr) call budget%set('fields', 'omega')
    call budget%set('kinetic_energy', .true.)
    if (ki) call budget%set('order', 'ki')
    if (tendencies) call budget%set('tendencies', 'each')
    if (odd_socket /= '' .and. mod(rank, 2) == 1) call budget%set('socket', odd_socket)
    do n = 1, count(options(1, :) /= '')
      call budget%set(options(1, n), options(2, n))
    end do
    call check(nf90_get_att(nc, id('time'), 'calendar', text))
    call budget%open(run, text, start, dt, status)
    call show()
  end subroutine open_run

  subroutine set_constant(option, attribute)
    character(*), intent(in) :: option, attribute
    real(dp) :: value
    if (nf90_get_att(nc, nf90_global, attribute, value) == nf90_noerr) call budget%set(option, value)
  end subroutine set_constant

  subroutine set_map(option, whole)
    character(*), intent(in) :: option
    real(dp), intent(in) :: whole(:)
    if (ki .or. mesh) then
      call budget%set(option, whole(mine))
    else
      call budget%set(option, reshape(whole(mine), [nx, size(mine)/nx]))
    end if
  end subroutine set_map

  subroutine load_step()
    t = field('T', nz); qv = field('qv', nz); u = field('u', nz); v = field('v', nz)
    ps = field('ps', 1)
    if (nf90_inq_varid(nc, 'omega', n) == nf90_noerr) omega = field('omega', nz)
    if (mesh) mass = field('dp', nz)
    flux = reshape([(values(trim(fluxes(n)), step), n=1, count(fluxes /= ''))], &
                   [nx*ny, count(fluxes /= '')])
  end subroutine load_step

  subroutine boundary()
    real(dp), allocatable :: sinking(:, :, :)
    if (mesh) then
      call budget%snapshot(step, b, list(t), list(qv), ps(own, 1, b + 1), list(u), list(v), &
                           dp=list(mass), block=block, status=status)
    else if (ki) then
      call budget%snapshot(step, b, list(t), list(qv), ps(own, 1, b + 1), list(u), list(v), &
                           omega=list(omega), block=block, status=status)
    else if (tendencies .and. b > 0 .and. b <= 5) then
      call budget%tendencies(step, b, rate(t), rate(qv), rate(u), rate(v), status=status)
    else
      if (allocated(omega)) sinking = band(omega, b)
      call budget%snapshot(step, b, band(t, b), band(qv, b), &
                           reshape(ps(own, 1, b + 1), [nx, size(own)/nx]), band(u, b), band(v, b), &
                           omega=sinking, status=status)
    end if
  end subroutine boundary

  function list(whole)
    real(dp), intent(in) :: whole(:, :, :)
    real(dp), allocatable :: list(:, :)
    list = whole(own, :, b + 1)
    if (ki) list = transpose(whole(own, :, b + 1))
  end function list

  function band(whole, at)
    real(dp), intent(in) :: whole(:, :, :)
    integer, intent(in) :: at
    real(dp) :: band(nx, size(own)/nx, nz)
    band = reshape(whole(own, :, at + 1), shape(band))
  end function band

  function rate(whole)
    real(dp), intent(in) :: whole(:, :, :)
    real(dp) :: rate(nx, size(own)/nx, nz)
    rate = (band(whole, b) - band(whole, b - 1))/dt
  end function rate

  !> As (column, layer, boundary + 1).
  function field(name, layers)
    character(*), intent(in) :: name
    integer, intent(in) :: layers
    real(dp), allocatable :: field(:, :, :)
    field = reshape(values(name, step), [nx*ny, layers, last + 1])
  end function field

  !> A whole variable, or one step of it.
  function values(name, step)
    character(*), intent(in) :: name
    integer, intent(in), optional :: step
    real(dp), allocatable :: values(:)
    integer :: dimensions(8), first(8), extent(8), known, d
    call check(nf90_inquire_variable(nc, id(name), ndims=known, dimids=dimensions))
    do d = 1, known
      call check(nf90_inquire_dimension(nc, dimensions(d), len=extent(d)))
    end do
    first = 1
    if (present(step)) then
      first(known) = step + 1
      extent(known) = 1
    end if
    allocate (values(product(extent(:known))))
    call check(nf90_get_var(nc, id(name), values, first(:known), extent(:known)))
  end function values

  integer function length(name)
    character(*), intent(in) :: name
    integer :: dimension
    call check(nf90_inq_dimid(nc, name, dimension))
    call check(nf90_inquire_dimension(nc, dimension, len=length))
  end function length

  integer function id(name)
    character(*), intent(in) :: name
    call check(nf90_inq_varid(nc, name, id))
  end function id

  subroutine check(code)
    integer, intent(in) :: code
    if (code /= nf90_noerr) error stop trim(nf90_strerror(code))
  end subroutine check

  subroutine show()
    character(1024), save :: shown = ''
    if (status == msebudget_ok .or. shown == budget%message()) return
    shown = budget%message()
    print '(a, i0, 2a)', 'status ', status, ': ', trim(shown)
  end subroutine show

end program columns
