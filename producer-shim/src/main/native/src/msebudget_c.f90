!> The C library as Fortran sees it, and the description of Fortran arrays in its terms.
!> Not part of the API: use the module msebudget.
module msebudget_c
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: c_array, c_call, array_list, c_text, fortran_text
  public :: c_create, c_set, c_set_array, c_set_integers, c_open, c_hand_over, c_close
  public :: c_message, c_lost_steps, c_free

  integer, parameter :: most_arrays = 14
  integer, parameter, public :: name_bytes = 65
  integer(c_int), parameter, public :: of_state = 0, of_tendencies = 1, of_fluxes = 2

  type, bind(c) :: c_array
    type(c_ptr) :: name, data
    integer(c_size_t) :: value_bytes, extent(3)
    integer(c_intptr_t) :: stride(3)
  end type c_array

  type, bind(c) :: c_call
    integer(c_int64_t) :: step
    integer(c_int) :: kind, boundary
    type(c_ptr) :: scheme
    integer(c_int) :: block, more
  end type c_call

  !> The arrays of one call. They are described in place, so that a section costs no temporary.
  type :: array_list
    integer(c_size_t) :: count = 0
    type(c_array) :: arrays(most_arrays)
    character(kind=c_char) :: names(name_bytes, most_arrays)
    logical :: more = .false. !< Whether more arrays of the call will follow.
  contains
    procedure, private :: add0, add1_32, add1_64, add2_32, add2_64, add3_32, add3_64
    !> One procedure for each kind: gfortran misplaces the values of cells(:)%t in a class(*) array.
    generic :: add => add0, add1_32, add1_64, add2_32, add2_64, add3_32, add3_64
  end type array_list

  interface
    type(c_ptr) function c_create() bind(c, name='msebudget_create')
      import
    end function c_create
    integer(c_int) function c_set(run, name, text) bind(c, name='msebudget_set')
      import
      type(c_ptr), value :: run
      character(kind=c_char), intent(in) :: name(*), text(*)
    end function c_set
    integer(c_int) function c_set_array(run, array) bind(c, name='msebudget_set_array')
      import
      type(c_ptr), value :: run
      type(c_array), intent(in) :: array
    end function c_set_array
    integer(c_int) function c_set_integers(run, name, values, count) &
        bind(c, name='msebudget_set_integers')
      import
      type(c_ptr), value :: run
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), intent(in) :: values(*)
      integer(c_size_t), value :: count
    end function c_set_integers
    integer(c_int) function c_open(run) bind(c, name='msebudget_open')
      import
      type(c_ptr), value :: run
    end function c_open
    integer(c_int) function c_hand_over(run, place, arrays, count) bind(c, name='msebudget_hand_over')
      import
      type(c_ptr), value :: run
      type(c_call), intent(in) :: place
      type(c_array), intent(in) :: arrays(*)
      integer(c_size_t), value :: count
    end function c_hand_over
    integer(c_int) function c_close(run) bind(c, name='msebudget_close')
      import
      type(c_ptr), value :: run
    end function c_close
    type(c_ptr) function c_message(run) bind(c, name='msebudget_message')
      import
      type(c_ptr), value :: run
    end function c_message
    integer(c_int64_t) function c_lost_steps(run) bind(c, name='msebudget_lost_steps')
      import
      type(c_ptr), value :: run
    end function c_lost_steps
    subroutine c_free(run) bind(c, name='msebudget_free')
      import
      type(c_ptr), value :: run
    end subroutine c_free
    integer(c_size_t) function c_length(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function c_length
  end interface

contains

  function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, kind=c_char) :: c_text
    c_text = trim(text)//c_null_char
  end function c_text

  function fortran_text(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: n
    call c_f_pointer(address, letters, [c_length(address)])
    allocate (character(size(letters)) :: text)
    do n = 1, size(letters)
      text(n:n) = letters(n)
    end do
  end function fortran_text

  !> Where a real lies and how large it is. Any other type gets the size 0, which C refuses.
  subroutine locate(value, address, bytes)
    class(*), intent(in), target :: value
    type(c_ptr), intent(inout) :: address
    integer(c_size_t), intent(out) :: bytes
    bytes = 0
    select type (value)
    type is (real(c_float))
      address = c_loc(value)
      bytes = 4
    type is (real(c_double))
      address = c_loc(value)
      bytes = 8
    end select
  end subroutine locate

  !> Appends an array that has no values yet.
  subroutine append(list, name, extent)
    type(array_list), intent(inout), target :: list
    character(*), intent(in) :: name
    integer, intent(in) :: extent(:)
    integer :: n, length
    list%count = list%count + 1
    length = min(len_trim(name), name_bytes - 1)
    do n = 1, length
      list%names(n, list%count) = name(n:n)
    end do
    list%names(length + 1, list%count) = c_null_char
    list%arrays(list%count) = c_array(c_loc(list%names(1, list%count)), c_null_ptr, 0, 0, 0)
    list%arrays(list%count)%extent(:size(extent)) = extent
  end subroutine append

  !> Gives the last array its first value (dimension 0), or the next one along a dimension.
  subroutine mark(list, dimension, value)
    type(array_list), intent(inout), target :: list
    integer, intent(in) :: dimension
    class(*), intent(in), target :: value
    type(c_ptr) :: address
    associate (array => list%arrays(list%count))
      address = array%name
      call locate(value, address, array%value_bytes)
      if (dimension == 0) then
        array%data = address
      else
        array%stride(dimension) = transfer(address, 0_c_intptr_t) - transfer(array%data, 0_c_intptr_t)
      end if
    end associate
  end subroutine mark

  subroutine add0(list, name, value)
    class(array_list), intent(inout), target :: list
    character(*), intent(in) :: name
    class(*), intent(in), target :: value
    call append(list, name, [1])
    call mark(list, 0, value)
  end subroutine add0

  subroutine add1_32(list, name, values)
    integer, parameter :: wp = c_float
    include 'kinds/add1.inc'
  end subroutine add1_32

  subroutine add1_64(list, name, values)
    integer, parameter :: wp = c_double
    include 'kinds/add1.inc'
  end subroutine add1_64

  subroutine add2_32(list, name, values)
    integer, parameter :: wp = c_float
    include 'kinds/add2.inc'
  end subroutine add2_32

  subroutine add2_64(list, name, values)
    integer, parameter :: wp = c_double
    include 'kinds/add2.inc'
  end subroutine add2_64

  subroutine add3_32(list, name, values)
    integer, parameter :: wp = c_float
    include 'kinds/add3.inc'
  end subroutine add3_32

  subroutine add3_64(list, name, values)
    integer, parameter :: wp = c_double
    include 'kinds/add3.inc'
  end subroutine add3_64

end module msebudget_c
