# Prints the seconds for a Weibull fit with its covariance, and the standard error of the shape.
# Standard input has a time and a status on each line.
library(survival)
data <- read.table(file("stdin"), col.names = c("time", "status"))
work <- function() {
  fit <- survreg(Surv(time, status) ~ 1, data, dist = "weibull")
  sqrt(fit$var[2, 2]) / fit$scale
}
batches <- replicate(7, system.time(for (i in 1:200) work())[["elapsed"]] / 200)
cat(min(batches), format(work(), digits = 12), "\n")
