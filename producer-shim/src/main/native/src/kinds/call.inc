class(msebudget_run), intent(inout) :: self
integer, intent(in) :: step
integer, intent(out), optional :: status
integer, intent(in), optional :: block
type(array_list), target :: list
