# Prints the seconds for one fit with its covariance, and a standard error. The argument names the job,
# and standard input has the data as CSV.
library(survival)
data <- read.csv(file("stdin"))
shape_error <- function(fit) sqrt(fit$var[2, 2]) / fit$scale
work <- switch(commandArgs(trailingOnly = TRUE),
  weibull = function() shape_error(survreg(Surv(time, status) ~ 1, data)),
  intervals = function() shape_error(survreg(Surv(lower, upper, type = "interval2") ~ 1, data, weights = count)),
  regression = function() sqrt(survreg(Surv(time, status) ~ I(1000 / (temp + 273.15)), data)$var[2, 2])
)
batches <- replicate(7, system.time(for (i in 1:200) work())[["elapsed"]] / 200)
cat(min(batches), format(work(), digits = 12), "\n")
