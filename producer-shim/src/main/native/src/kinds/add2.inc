class(array_list), intent(inout), target :: list
character(*), intent(in) :: name
real(wp), intent(in), target :: values(:, :)
integer :: extent(2)
extent = shape(values)
call append(list, name, extent)
if (any(extent == 0)) return
call mark(list, 0, values(1, 1))
if (extent(1) > 1) call mark(list, 1, values(2, 1))
if (extent(2) > 1) call mark(list, 2, values(1, 2))
