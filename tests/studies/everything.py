"""A case with every forcing and boundary, on enough tiles to share out."""

EVERYTHING = """
grid = { x = [0, 260], y = [0, 100], cell_size = 1 }
terrain.bed = [
  { formula = "0.004 * (130 - x) + 0.1 * sin(x / 9) * cos(y / 7)" },
  { value = nan, within = [[200, 101], [261, 40], [261, 101]] },
  { value = nan, within = [[100, 30], [140, 30], [140, 60], [100, 60]] },
]
initial.level = -0.1
physics = { manning = [0.03, { value = 0.06, within = [[50, 0], [150, 0], [150, 100]] }], coriolis = 1e-3 }
boundary.west = [
  { type = "discharge", discharge = [[0, 0], [3, 8]], within = [[-1, 20], [1, 20], [1, 80], [-1, 80]] },
  { type = "level", level = 0.7, within = [[-1, 85], [1, 85], [1, 100], [-1, 100]] },
]
boundary.east = { type = "wave", level = { formula = "-0.1 + 0.05 * sin(t)" } }
boundary.south = "open"
boundary.nodata = { type = "normal_depth", slope = 0.01, within = [[190, 110], [270, 30], [270, 110]] }
inflow = [
  { discharge = 3, within = [[110, 70], [135, 70], [135, 90], [110, 90]] },
  { x = 122, y = 24, discharge = 0.5 },
]
rain = { rate = { formula = "4000 * (x < 30 * t)", interval = 1.5 }, unit = "mm/h" }
infiltration = { rate = { formula = "y" }, unit = "mm/h", suction = 0.1, deficit = 0.2 }
wind = { velocity_x = [[0, 0], [2, 20]], velocity_y = { formula = "x / 20" } }
air = { pressure = { formula = "1000 + sin(x / 40 - t)", interval = 2 }, unit = "hPa" }
gauge = [{ name = "upper", x = 10, y = 50 }, { name = "lower", x = 250, y = 10 }]
section = [{ name = "across", line = [[20, 100], [240, 0]] }]
time.end = 5
output = { interval = 0.7, gauge_interval = 0.05, precision = "double", arrival_rise = 0.01 }
[[earthquake.fault]]
x = 200
y = 30
depth = 10
reference = "top"
length = 50
width = 20
strike = 10
dip = 20
rake = 90
slip = 0.2
"""
