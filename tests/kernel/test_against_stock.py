"""Ordinary Rust, run cell by cell in our kernel and in stock evcxr. What stock runs must give the same text in ours.

A blank line parts one cell from the next. Values are printed, since our kernel rounds a last value for display.
"""

import pytest
from conftest import stock_kernel

SEQUENCES = {
    "numbers and text": r"""
        let a = 7; let b = 2.5_f64; let name = "é, ü"; let (width, val) = (9_usize, 3.14159);

        println!("{a} {b} {name} {val:0width$.2} {val:>width$.*}", 1);

        let a = a * 2; let mut total = 0.0; for i in 0..a { total += i as f64 * b; }

        total -= 1.0; println!("{total} {} {}", a % 5, i64::MAX.wrapping_add(a as i64));

        let r#type = 'x'; let größe = 2_u8; let text = format!("{name}!");

        println!("{} {größe} {text} {}", r#type, text.len());
    """,
    "collections": r"""
        use std::collections::*;

        let h: HashMap<_, _> = (0..3).map(|i| (i, i as f64)).collect();
        let s: HashSet<_> = [1, 1, 2].into_iter().collect();
        let t: BTreeMap<_, Vec<_>> = [("a", vec![1.0])].into_iter().collect();
        let mut q = VecDeque::new(); q.push_back(1_u8); let mut heap = BinaryHeap::from([3, 9]);

        q.push_front(2); heap.push(5); println!("{} {} {t:?} {q:?} {:?}", h[&2], s.len(), heap.pop());

        let mut counts = HashMap::new(); for w in "a b a".split(' ') { *counts.entry(w).or_insert(0) += 1; }

        let mut grid = [[0.0; 3]; 2]; grid[1][2] = counts["a"] as f64; let pair = (grid, String::from("x"));

        println!("{pair:?}");
    """,
    "moves and shadows": r"""
        let x = vec![1.0]; let y = x; { let sq = |x: f64| x * x; println!("{}", sq(y[0] + 2.0)); }

        let y = y.into_iter().map(|v| v + 1.0).collect::<Vec<f64>>(); let y = (y, 1);

        let (mut first, second) = y; first.push(second as f64); let first = first;

        let x = 5; let x = { let x = x + 1; x * x }; println!("{first:?} {x}");

        let f = |v: i32| v + x; let f = f(1); println!("{f}");

        let Some(z) = first.last().copied() else { panic!() }; println!("{z} {f}");
    """,
    "items": r"""
        #[derive(Debug, Clone, PartialEq)] struct Part { load: f64 }
        enum Shape { Round(f64), Flat { side: f64 } }
        trait Area { fn area(&self) -> f64; fn twice(&self) -> f64 { 2.0 * self.area() } }
        impl Area for Shape {
            fn area(&self) -> f64 { match self { Shape::Round(r) => r.powi(2), Shape::Flat { side } => *side } }
        }
        const fn double(n: usize) -> usize { let mut i = 0; while i < n { i += 1; } 2 * i }
        const SIZE: usize = double(2);
        macro_rules! plus { ($a:expr, $b:expr) => { $a + $b }; }
        mod inner { pub fn fib(n: u32) -> u32 { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } } }

        let load = 2.0; let part = Part { load }; let list = [0_u8; SIZE];
        let shapes: Vec<Box<dyn Area>> = vec![Box::new(Shape::Round(3.0)), Box::new(Shape::Flat { side: 1.0 })];

        println!("{part:?} {list:?} {} {}", plus!(shapes[0].twice(), shapes[1].area()), inner::fib(10));

        #[derive(Debug, Clone, PartialEq)] struct Part { load: f64 }
        fn largest<T: PartialOrd + Copy>(all: &[T]) -> T { all.iter().fold(all[0], |a, &b| if b > a { b } else { a }) }

        println!("{part:?} {}", largest(&[1, 9, 4]));
    """,
    "control": r"""
        let found = 'outer: loop { for i in 1_u32.. { if i.pow(2) > 50 { break 'outer i; } } };

        let mut stack = vec![1, 2, 3]; while let Some(top) = stack.pop() { print!("{top} "); } println!("{found}");

        let n: i32 = "12".parse()?; let kind = match n { 0 => "none", 1..=9 => "few", _ => "many" };

        let sum: i32 = std::thread::scope(|s| s.spawn(|| (1..=n).sum()).join().unwrap()); println!("{kind} {sum}");

        let mut calls = 0; { let mut bump = || calls += 1; bump(); bump(); } println!("{calls}");

        let boxed: Box<dyn Fn(i32) -> i32> = Box::new(move |x| x + n); let pointer: fn(f64) -> f64 = |x| x.sqrt();

        println!("{} {}", boxed(1), pointer(9.0));
    """,
    "values that count their copies and drops": r"""
        struct Noisy(u8);
        impl Drop for Noisy { fn drop(&mut self) { println!("drop {}", self.0); } }
        impl Clone for Noisy { fn clone(&self) -> Self { println!("clone"); Noisy(self.0) } }

        let a = Noisy(1); let shared = std::rc::Rc::new(std::cell::Cell::new(1));

        let a = Noisy(2); let other = shared.clone(); other.set(5);

        let a = { let b = a; Noisy(b.0 + 1) }; let shared = shared;

        drop(a); println!("{} {}", shared.get(), std::rc::Rc::strong_count(&shared));
    """,
}


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    with stock_kernel(tmp_path_factory.mktemp("stock")) as kernel:
        kernel.run(":opt 0")
        yield kernel


def printed(kernel, code):
    """Stock evcxr may send a cell's last lines after its reply, so each cell ends by printing a mark."""
    cell = kernel.run(code + '\nprintln!("<end>");')
    kernel.listen_until(lambda: "<end>" in cell.text)
    return "".join(output["text"] for output in cell.outputs if output["kind"] == "stream")


@pytest.mark.parametrize("name", SEQUENCES)
def test_what_stock_runs_we_run_with_the_same_result(shared_kernel, stock, name):
    assert shared_kernel.reset() == "ok"
    stock.run(":clear")
    cells = SEQUENCES[name].strip().split("\n\n")
    # evcxr drops a variable that is made anew after the cell's last line, and so after the mark.
    ours, theirs = ("".join(printed(kernel, cell) for cell in cells) for kernel in (shared_kernel, stock))
    assert ours.replace("<end>\n", "").strip()
    assert ours == theirs
