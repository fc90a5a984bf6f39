class(msebudget_run), intent(inout) :: self
character(*), intent(in) :: name
real(wp), intent(in), target :: values(:, :, :)
type(array_list), target :: list
call list%add(name, values)
call set_reals(self, list)
