class(msebudget_run), intent(inout) :: self
character(*), intent(in) :: name
real(wp), intent(in) :: values(:, :, :, :)
call self%set(name, reshape(values, [size(values)]))
