// The timed work. `ours.rs` compiles it as a program, and `in_kernel.py` sends it to the kernel as a cell.

/// The seconds per call in the fastest of seven batches, and the answer.
fn timed(work: &dyn Fn() -> Result<f64>) -> Result<(f64, f64)> {
    let (answer, mut fastest) = (work()?, f64::INFINITY);
    for _ in 0..7 {
        let (start, mut calls) = (std::time::Instant::now(), 0.0);
        while start.elapsed().as_secs_f64() < 0.1 {
            (0..10).try_for_each(|_| std::hint::black_box(work()).map(drop))?;
            calls += 10.0;
        }
        fastest = fastest.min(start.elapsed().as_secs_f64() / calls);
    }
    Ok((fastest, answer))
}

/// Prints a line for each job: its name, its seconds and its answer. Each job starts from the samples.
fn benchmark() -> Result<()> {
    let fibres = datasets::carbon_fibres();
    let (short, long) = (fibres.sample("10 mm")?, fibres.sample("20 mm")?);
    let alone = short.censor(&Scheme::hybrid(40, 3.0))?;
    let (x, y) = (
        short.censor(&Scheme::hybrid(50, 2.6))?,
        long.censor(&Scheme::hybrid(40, 3.5))?,
    );
    let model = || {
        StressStrength::new()
            .strength(Gied, &x)
            .stress(Gied, &y)
            .share("scale")
    };
    let weibull = |shape, scale| Weibull.with(&[("shape", shape), ("scale", scale)]);
    let draws = || {
        Ok::<_, Error>(
            model()
                .posterior(&Priors::gamma(1e-4, 1e-4), &Mcmc::new())?
                .reliability(),
        )
    };
    let print = |name: &str, (seconds, answer): (f64, f64)| println!("{name} {seconds:e} {answer}");
    print(
        "weibull",
        timed(&|| {
            Ok(Weibull.fit(&alone)?.covariance()[0][0]
                .unwrap_or(0.0)
                .sqrt())
        })?,
    );
    print("gied", timed(&|| Ok(model().fit()?.reliability()))?);
    let (seconds, mean) = timed(&|| Ok(draws()?.mean()))?;
    print(
        "posterior",
        (
            seconds / draws()?.diagnostics().ess_bulk.unwrap_or(0.0),
            mean,
        ),
    );
    print(
        "integral",
        timed(&|| Ok(Interference::new(&weibull(4.0, 10.0)?, &weibull(2.5, 5.0)?)?.reliability()))?,
    );
    Ok(())
}
