real(wp), intent(in), target :: t(:, :, :), qv(:, :, :), ps(:, :)
real(wp), intent(in), target, optional, dimension(:, :, :) :: u, v, qi, ql, omega, dp, rho, w, wi
optional :: ps
